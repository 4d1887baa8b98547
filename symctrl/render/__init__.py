"""From solved problems to pages: `outline` decides what is said, and one module a format decides how it looks."""
