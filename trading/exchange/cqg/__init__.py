"""Prices by CQG's WebAPI: protobuf messages over a websocket."""
