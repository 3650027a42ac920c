"""The websocket stream of quotes, orders, fills, account figures and notices."""
