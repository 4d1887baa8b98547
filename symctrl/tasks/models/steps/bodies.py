"""Rigid bodies: their kinetic energy, and the generalized forces of what pushes and turns them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from symctrl.derivation import InputError
from symctrl.derivation.working import Node, say
from symctrl.exact.field import ZERO, Scalar, cos, sin
from symctrl.exact.linear import Matrix, column, eye
from symctrl.notation.kinds import ListOf, TableOf, Written
from symctrl.tasks.models.steps.nonlinear import Point, along, jacobian

BODY = TableOf(
    {key: Written() for key in ("mass", "position", "inertia", "angle", "force", "torque")}
    | {"angles": ListOf(Written())}
)
Reader = Callable[[str, Node], Matrix]


def _turn(angle: Scalar, i: int, j: int, size: int = 3) -> Matrix:
    """The rotation that takes axis i towards axis j."""
    entries = {(i, i): cos(angle), (j, j): cos(angle), (j, i): sin(angle), (i, j): -sin(angle)}
    return Matrix.build(size, size, lambda a, b: entries.get((a, b), int(a == b)))


def _attitude(angles: Sequence[Scalar], size: int) -> tuple[Matrix, Matrix]:
    """The rotation from body axes to fixed axes, and the matrix that gives the body rates from those of the angles."""
    if len(angles) < 3:
        return (_turn(angles[0], 0, 1, size) if angles and size > 1 else eye(size)), eye(len(angles))
    roll, pitch, yaw = angles
    W = Matrix([[1, 0, -sin(pitch)], [0, cos(roll), sin(roll) * cos(pitch)], [0, -sin(roll), cos(roll) * cos(pitch)]])
    return _turn(yaw, 0, 1) * _turn(pitch, 2, 0) * _turn(roll, 1, 2), W


def _values(body: Mapping[str, Any], label: str, read: Reader) -> dict[str, Matrix]:
    values = {key: read(f"{label}.{key}", tree) for key, tree in body.items() if key != "angles"}
    if "angles" in body:
        values["angles"] = column(x for tree in body["angles"] for x in read(f"{label}.angles", tree).entries)
    if not {"mass", "position"} <= values.keys():
        raise InputError(f"{label} needs mass and position")
    turns = 3 if "angles" in values else int("angle" in values)
    if {"angle", "angles"} <= values.keys() or (not turns and values.keys() & {"inertia", "torque"}):
        raise InputError(f"{label} needs either angle or angles for an inertia or a torque")
    size = len(values["position"].entries)
    if min(values["position"].shape) > 1 or size > 3:
        raise InputError(
            f"{label}.position must be a column of up to 3 entries; inside brackets, write * for a product"
        )
    lengths = {
        "mass": 1,
        "angle": 1,
        "angles": 3,
        "force": 3 if turns == 3 else size,
        "torque": turns,
        "position": 3 if turns == 3 and "force" in values else size,
    }
    for key in sorted(lengths.keys() & values.keys()):
        values[key] = column(values[key].entries)
        if values[key].height != lengths[key]:
            raise InputError(f"{label}.{key} has {values[key].height} entries, but needs {lengths[key]}")
    if "inertia" in values:
        inertia = values["inertia"]
        values["inertia"] = inertia = eye(turns) * inertia[0, 0] if inertia.shape == (1, 1) else inertia
        if inertia.shape != (turns, turns) or inertia != inertia.T:
            raise InputError(
                f"{label}.inertia must be a scalar" + (", or a symmetric 3x3 matrix" if turns == 3 else "")
            )
    return values


def show_body(
    body: Mapping[str, Any], number: int, read: Reader, q: Sequence[Scalar], rates: Point
) -> tuple[Scalar, Matrix]:
    """Go on with the last step: a body's kinetic energy, and its generalized forces."""
    values = _values(body, f"bodies[{number}]", read)
    mass, position = values["mass"][0, 0], values["position"]
    angles = values.get("angles", values.get("angle", column([])))
    R, W = _attitude(angles.entries, position.height)
    v, omega = position.map(lambda x: along(x, rates)), W * angles.map(lambda x: along(x, rates))
    spin = (omega.T * values["inertia"] * omega)[0, 0] if "inertia" in values else ZERO
    T = (mass * (v.T * v)[0, 0] + spin) / 2
    motion = "v_{i} = {v:entries}" + ", omega_{i} = {omega:entries}" * ("inertia" in values)
    turning = (
        ""
        if "inertia" not in values
        else "+ 1/2 omega_{i}^T {J} omega_{i}"
        if angles.height > 1
        else "+ 1/2 {J} omega_{i}^2"
    )
    energy = f"T_{{i}} = 1/2 {{m}} norm(v_{{i}})^2 {turning} = {{T}}"
    spins = ", the angular velocity" + " in its own axes" * (angles.height > 1) if "inertia" in values else ""
    text = f"Body {{i}} has the velocity{spins} and the kinetic energy"
    say(text, motion, energy, i=number, v=v, omega=omega, m=mass, J=values.get("inertia"), T=T)
    Q = column([ZERO] * len(q))
    if "force" in values:
        Q += jacobian(position, q).T * R * values["force"]
    if "torque" in values:
        Q += (W * jacobian(angles, q)).T * values["torque"]
    if Q:
        say(
            "By virtual work, what acts on it in its own axes gives the generalized forces",
            "Q_{i} = {Q:entries}",
            i=number,
            Q=Q,
        )
    return T, Q
