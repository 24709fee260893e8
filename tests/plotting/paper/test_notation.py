from plotting.paper.notation import Notation, figure


def test_notation():
    assert figure(236.25 - 1e-13) == figure(236.25 + 1e-13) == "236.3"
    assert [figure(value, 123.456) for value in (123.456, -5.04, 0.06, -0.04)] == ["123.5", "-5.0", "0.1", "0"]
    assert [Notation("in").dimension(value) for value in (150, 11.999, 0.51)] == [
        "12'-6\"",
        "1'-0\"",
        "0'-0 1/2\"",
    ]
