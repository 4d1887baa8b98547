"""The steps of the tasks on slow and fast dynamics."""
