"""Pages for a browser: HTML with MathML, and Markdown for GitHub and notebooks."""
