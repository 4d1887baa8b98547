"""The methods and claims that this topic's tasks are made of."""
