"""The methods, by the names that `method:` takes."""

from typing import Literal

MethodName = Literal[
    "direct_integration",
    "separation",
    "integrating_factor",
    "bernoulli",
    "exact",
    "homogeneous",
    "linear_substitution",
    "characteristic_roots",
    "undetermined_coefficients",
    "variation_of_parameters",
    "cauchy_euler",
    "reduction_of_order",
    "laplace",
    "eigenvalues",
    "series",
]

# What textbooks also call them.
OTHER_NAMES: dict[str, MethodName] = {
    "direct": "direct_integration",
    "integration": "direct_integration",
    "separable": "separation",
    "separation_of_variables": "separation",
    "linear": "integrating_factor",
    "substitution": "linear_substitution",
    "characteristic": "characteristic_roots",
    "characteristic_equation": "characteristic_roots",
    "undetermined": "undetermined_coefficients",
    "variation": "variation_of_parameters",
    "euler_cauchy": "cauchy_euler",
    "laplace_transform": "laplace",
    "laplace_transforms": "laplace",
    "eigenvectors": "eigenvalues",
    "power_series": "series",
}

# results.json has always named these three by the class of the equation.
PUBLISHED_NAMES: dict[MethodName, str] = {
    "direct_integration": "separable",
    "separation": "separable",
    "integrating_factor": "linear",
}
