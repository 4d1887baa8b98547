"""The steps of the tasks on bilinear models."""
