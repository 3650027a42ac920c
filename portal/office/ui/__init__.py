"""What every subject builds its pages from: tables, cells, forms, exports and base classes."""
