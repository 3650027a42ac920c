"""The websocket stream."""
