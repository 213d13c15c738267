"""The bundle: its manifest, its homes in a folder and in S3, and keeping one loaded."""
