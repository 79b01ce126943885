apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: redis
spec:
  secretTargetRef:
    - { parameter: password, name: blue-branch, key: REDIS_PASSWORD }
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker
spec:
  scaleTargetRef:
    name: worker
  minReplicaCount: 0
  maxReplicaCount: 32
  pollingInterval: 5
  cooldownPeriod: 120
  triggers:
    # The scaler is named for lists, but it asks a key for its type and counts a set's members too.
    - type: redis
      authenticationRef:
        name: redis
      metadata:
        # KEDA connects from its own namespace, so this names ours.
        address: redis.blue-branch.svc:6379
        # The ledger's open tasks. The queue would not do: it is kept short, whatever work is waiting.
        listName: blue-branch:v1:open
        # One task for each thread of a pod. A long run keeps two open per thread, so it goes on asking for pods.
        listLength: "2"
