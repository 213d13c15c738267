apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: presend
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app: presend
