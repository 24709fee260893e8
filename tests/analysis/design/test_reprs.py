"""What a model and its design show at a prompt."""

from analysis import Brace, Design, Detail, check_member
from designs import girder, on_layer, verdict, with_design


def test_a_large_model_and_its_verdict_show_on_one_short_line_each():
    model = girder(panels=40, load=0.5, code="EN1993")
    chords = on_layer(model, "TOP") + on_layer(model, "BOTTOM")
    model = with_design(model, braces=[Brace(chords, spacing=2.0)], details=[Detail(chords, k=0.9)])
    found, design = verdict(model), model.design
    assert repr(model) == "<Model of a plane-truss: 82 joints, 161 members, 1 case, 1 combination; design to EN1993>"
    assert repr(design) == "<Design to EN1993 in kN and m, 1 detail, 1 brace>"
    assert repr(design.details[0]) == "Detail(members=[0, 1, 2, 3, … 80 in all], k=0.9)"
    assert repr(found).startswith(f"<Verdict to EN1993: {found.status}, 161 members, greatest ratio ")
    worked = found.worked(0)
    for each in (design.braces[0], found.members[0], found.groups[0], found.spacings[0], worked, worked.checks[0]):
        assert len(repr(each)) < 200 and "\n" not in repr(each)


def test_a_member_s_check_shows_its_ratio_or_why_it_has_none():
    design = Design("AISC-LRFD", "ft", "kip")
    column = check_member("W14X132 A992", design, length=30, axial=-840)  # Design Example E.1A: 840 of 893 kips
    assert repr(column) == "<MemberCheck of W14X132 A992: pass, 0.941 by E3>"
    angle = check_member("L4X4X1/2 A36", design, length=5, moment=1)
    assert repr(angle) == "<MemberCheck of L4X4X1/2 A36: incomplete, a single angle in bending is not covered>"
