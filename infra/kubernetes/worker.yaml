apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  # `replicas` is left out, so that applying this file again does not undo the scaling.
  selector:
    matchLabels: { app: worker }
  template:
    metadata:
      labels: { app: worker }
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 10
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: blue-branch
          # Change it together with the CPU request below and listLength in autoscaling.yaml.
          args: [worker, --threads, "2"]
          env:
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: { name: blue-branch, key: REDIS_PASSWORD }
            - name: BLUE_BRANCH_REDIS_URL
              value: redis://:$(REDIS_PASSWORD)@redis:6379
          resources:
            requests: { cpu: "2", memory: 1Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
