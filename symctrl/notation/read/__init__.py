"""From typed text, arrays and other libraries' objects to formula trees, and from trees to exact values."""
