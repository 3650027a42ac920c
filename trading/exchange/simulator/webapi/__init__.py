"""A server of CQG's WebAPI, written from CQG's description. It imports nothing of the portal's client."""
