apiVersion: v1
kind: Service
metadata:
  name: presend
spec:
  selector:
    app: presend
  ports:
    - name: http
      port: 80
      targetPort: http
