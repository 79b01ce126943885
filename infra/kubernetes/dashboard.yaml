apiVersion: v1
kind: Service
metadata:
  name: dashboard
spec:
  selector: { app: dashboard }
  ports:
    - { name: http, port: 8080 }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: dashboard
spec:
  replicas: 1
  selector:
    matchLabels: { app: dashboard }
  template:
    metadata:
      labels: { app: dashboard }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: dashboard
          image: blue-branch
          args: [dashboard, --host, 0.0.0.0]
          env:
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: { name: blue-branch, key: REDIS_PASSWORD }
            - name: BLUE_BRANCH_REDIS_URL
              value: redis://:$(REDIS_PASSWORD)@redis:6379
            - name: BLUE_BRANCH_DASHBOARD_TOKEN
              valueFrom:
                secretKeyRef: { name: blue-branch, key: DASHBOARD_TOKEN }
          ports:
            - { name: http, containerPort: 8080 }
          readinessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          # Not /healthz: that fails while Redis is down, which restarting the dashboard would not mend.
          livenessProbe:
            tcpSocket: { port: http }
            initialDelaySeconds: 10
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
