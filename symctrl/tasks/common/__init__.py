"""What the topics share: steps, wording and keys. No task lives here."""
