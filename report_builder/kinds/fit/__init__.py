"""Parameters estimated from a table of observations, with standard errors and residuals."""
