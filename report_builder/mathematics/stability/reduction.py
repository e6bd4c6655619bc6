"""Reduces a system with one zero eigenvalue to a single equation along its null vector (Lyapunov-Schmidt)."""

from report_builder.mathematics import precise
from report_builder.mathematics.precise import DenseMatrix, Point, Real, Undefined, mp
from report_builder.mathematics.stability.linearisation import Matrix
from report_builder.mathematics.symbolic.algebra import Algebra

# Each iteration gains about as many digits as the offset is small, a dozen or so, until ten of the 120 are left.
_MOST_ITERATIONS = 40
_SETTLED_STEP = 1e-110
# A rate below this share of the Jacobian is what the iteration left over, and so is zero.
_ZERO_SHARE = 1e-100
# The null vectors have length one and over a hundred digits, so a smaller component is zero.
_ZERO_COMPONENT = 1e-50


class Reduction:
    """The one equation that is left near a point, with the Jacobian `matrix`, when all the others are solved."""

    def __init__(self, system: Algebra, matrix: Matrix) -> None:
        self._system = system
        self._matrix = matrix
        last = len(matrix) - 1
        left, _, right = mp.svd_r(mp.matrix(matrix))
        self._right_null = right[last, :].T
        self._left_null = left[:, last]

    @property
    def orientation(self) -> int:
        """The sign that turns the reduced rate into the direction of motion along the null vector."""
        return precise.sign(mp.fdot(self._right_null, self._left_null))

    @property
    def sides(self) -> list[int]:
        """For each variable: the side along the null vector on which a solution ends up if that alone is raised."""
        return [self.orientation * precise.sign(mp.chop(weight, _ZERO_COMPONENT)) for weight in self._left_null]

    def rate(self, at: Point, offset: Real) -> Real:
        """The reduced rate at `offset` from the point along the null vector."""
        variables = self._system.variables
        size = len(variables)
        inverse = self._bordered() ** -1
        origin = mp.matrix([at[variable] for variable in variables])
        point = origin + offset * self._right_null
        remainder = mp.zero
        for _ in range(_MOST_ITERATIONS):
            here = at | dict(zip(variables, point, strict=True))
            rates = mp.matrix([precise.value(rate, here, raw=True) for rate in self._system.rates])
            residual = rates - remainder * self._left_null
            step = inverse * mp.matrix([*residual, 0])
            point = point - step[:size, 0]
            remainder -= step[size]
            if mp.norm(step) < _SETTLED_STEP * (mp.norm(origin) + 1):
                noise = _ZERO_SHARE * (mp.mnorm(mp.matrix(self._matrix)) or 1)
                return remainder if abs(remainder) > noise else mp.zero
        raise Undefined

    def _bordered(self) -> DenseMatrix:
        """The singular Jacobian, made invertible by a row and a column of its null vectors."""
        rows = [[*row, -self._left_null[index]] for index, row in enumerate(self._matrix)]
        return mp.matrix([*rows, [*self._right_null, 0]])
