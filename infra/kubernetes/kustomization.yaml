apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: blue-branch
resources:
  - namespace.yaml
  - redis.yaml
  - worker.yaml
  - dashboard.yaml
  # Needs KEDA. Without it, drop this line and use `kubectl scale`.
  - autoscaling.yaml
images:
  # Name the image that you built from infra/Dockerfile and pushed.
  - name: blue-branch
    newName: your-registry/blue-branch
    newTag: 2.0.0
secretGenerator:
  # REDIS_PASSWORD and DASHBOARD_TOKEN. docs/deployment.md says how to make the file.
  - name: blue-branch
    envs: [.env]
    options:
      # Kustomize would not rename the secret inside KEDA's TriggerAuthentication.
      disableNameSuffixHash: true
