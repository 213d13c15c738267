# It has no `replicas`, since the autoscaler sets them.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: presend
spec:
  selector:
    matchLabels:
      app: presend
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  template:
    metadata:
      labels:
        app: presend
    spec:
      automountServiceAccountToken: false
      # Kubernetes would set PRESEND_PORT and others, after the service's name.
      enableServiceLinks: false
      # The drain, and then up to 20 seconds for the requests in hand.
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app: presend
      containers:
        - name: presend
          # Build it, push it, and put its name here.
          image: registry.example.com/presend:0.1.0
          # The drain gives load balancers time to hear that the pod is stopping.
          args: [serve, --host, 0.0.0.0, --workers, "2", --drain, "10"]
          env:
            - name: PRESEND_KEYS
              value: /etc/presend/keys.json
          envFrom:
            - secretRef:
                name: presend-settings
          ports:
            - name: http
              containerPort: 8080
          startupProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /ready, port: http}
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 2
          resources:
            requests: {cpu: "2", memory: 1Gi}
            # Room for each worker to hold two bundles, as in a reload or a canary.
            limits: {memory: 2Gi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: keys, mountPath: /etc/presend, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: keys
          secret:
            secretName: presend-keys
        - name: tmp
          emptyDir: {medium: Memory, sizeLimit: 64Mi}
