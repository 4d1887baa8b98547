"""From exact values and templates to formula trees, and from trees to plain text."""
