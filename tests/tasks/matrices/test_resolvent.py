from tests.support import rejects


def test_a_transposed_resolvent_is_rejected():
    assert rejects("resolvent", {"A": "[0 1; 0 0]"}, resolvent="[1/s, 0; 1/s^2, 1/s]")
    assert rejects("resolvent", {"A": "[0 1; 0 0]"}, adjugate="[s, 0; 1, s]")
