apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: presend
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: presend
  minReplicas: 2
  # Each worker may hold six connections, and PostgreSQL allows 100 by default.
  maxReplicas: 7
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 60
