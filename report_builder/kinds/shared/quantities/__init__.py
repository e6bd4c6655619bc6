"""The rates of a model's quantities along its solutions, for any kind that shows them."""
