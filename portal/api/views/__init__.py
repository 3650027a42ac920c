"""The routes. Each reads its request, calls one service or selector, and writes the answer."""
