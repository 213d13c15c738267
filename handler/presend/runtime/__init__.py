"""What a running process needs: AWS clients, settings, reloading and telemetry."""
