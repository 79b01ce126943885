apiVersion: v1
kind: Service
metadata:
  name: redis
spec:
  clusterIP: None
  selector: { app: redis }
  ports:
    - { name: redis, port: 6379 }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: redis
spec:
  serviceName: redis
  # The ledger lives on one server.
  replicas: 1
  selector:
    matchLabels: { app: redis }
  template:
    metadata:
      labels: { app: redis }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        fsGroup: 999
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: redis
          image: redis:7-alpine
          # The settings go through standard input, which keeps the password out of the process list.
          command:
            - sh
            - -c
            - |
              exec redis-server - <<END
              requirepass "${REDISCLI_AUTH:?REDIS_PASSWORD is empty}"
              appendonly yes
              maxmemory 1gb
              maxmemory-policy noeviction
              save ""
              END
          workingDir: /data
          env:
            # redis-cli logs in with this too.
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: { name: blue-branch, key: REDIS_PASSWORD }
          ports:
            - { name: redis, containerPort: 6379 }
          readinessProbe:
            exec:
              command: [sh, -c, redis-cli ping | grep -q PONG]
            periodSeconds: 5
          resources:
            # Twice maxmemory, since Redis forks to rewrite its append-only file.
            requests: { cpu: 500m, memory: 2Gi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 8Gi }
