"""The file that lets an app check a message by itself. docs/device-model.md gives its format."""
