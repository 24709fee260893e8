"""IFC files as other programs write them, made with ifcopenshell alone."""

import ifcopenshell
import ifcopenshell.guid
import pytest

import dxf_bridge


class Ifc:
    """Conditions are six digits, 1 for fixed: three translations, then three rotations."""

    def __init__(self, path):
        self.path, self.file = path, ifcopenshell.file(schema="IFC4")
        self.new = self.file.create_entity
        self.metre, self.newton = self.unit("LENGTH", "METRE"), self.unit("FORCE", "NEWTON")
        self.units = self.new("IfcUnitAssignment", [self.metre, self.newton])
        self.rooted("IfcProject", UnitsInContext=self.units)
        self.whole = self.model("Whole")

    def rooted(self, kind, **values):
        return self.new(kind, GlobalId=ifcopenshell.guid.new(), **values)

    def unit(self, kind, name, prefix=None):
        return self.new("IfcSIUnit", None, f"{kind}UNIT", prefix, name)

    def derived(self, kind, *powers):
        return self.new("IfcDerivedUnit", [self.new("IfcDerivedUnitElement", *each) for each in powers], f"{kind}UNIT")

    def model(self, name, *items):
        return self.group(self.rooted("IfcStructuralAnalysisModel", Name=name, PredefinedType="LOADING_3D"), *items)

    def group(self, group, *things):
        if things:
            self.rooted("IfcRelAssignsToGroup", RelatedObjects=things, RelatingGroup=group)
        return group

    def point(self, *at):
        return self.new("IfcCartesianPoint", tuple(map(float, at)))

    def turned(self, z, x):
        ways = (self.new("IfcDirection", tuple(map(float, way))) for way in (z, x))
        return self.new("IfcAxis2Placement3D", self.point(0, 0, 0), *ways)

    def _shape(self, item):
        return self.new("IfcProductDefinitionShape", None, None, [self.new("IfcTopologyRepresentation", Items=[item])])

    def _condition(self, fixed):
        return fixed and self.new("IfcBoundaryNodeCondition", None, *(self.new("IfcBoolean", k == "1") for k in fixed))

    def joint(self, at, fixed=None):
        shape = self._shape(self.new("IfcVertexPoint", self.point(*at)))
        return self.rooted(
            "IfcStructuralPointConnection", Representation=shape, AppliedCondition=self._condition(fixed)
        )

    def member(self, start, end, ends=(None, None), profile=None, cardinal=10, density=7850.0, side=0.1, **stated):
        edge = self.new("IfcEdge", *(joint.Representation.Representations[0].Items[0] for joint in (start, end)))
        made = self.rooted(
            "IfcStructuralCurveMember", Representation=self._shape(edge), PredefinedType="RIGID_JOINED_MEMBER"
        )
        for joint, fixed in zip((start, end), ends, strict=True):
            link = self.rooted("IfcRelConnectsStructuralMember", RelatingStructuralMember=made)
            link.RelatedStructuralConnection, link.AppliedCondition = joint, self._condition(fixed)
        material = self.new("IfcMaterial", "Steel")
        self._state("IfcMaterialProperties", material, {"YoungModulus": 2e11, "MassDensity": density})
        if profile:
            inertias = dict.fromkeys(("MomentOfInertiaY", "MomentOfInertiaZ", "TorsionalConstantX"), 2e-6)
            self._state("IfcProfileProperties", profile, {"CrossSectionArea": 0.002, **inertias, **stated})
        profile = profile or self.new("IfcRectangleProfileDef", "AREA", "Square", None, side, side)
        both = self.new("IfcMaterialProfile", Material=material, Profile=profile)
        usage = self.new("IfcMaterialProfileSetUsage", self.new("IfcMaterialProfileSet", None, None, [both]), cardinal)
        self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[made], RelatingMaterial=usage)
        return made

    def _state(self, kind, owner, values):
        listed = [self.new("IfcPropertySingleValue", k, None, self.new("IfcReal", v)) for k, v in values.items()]
        self.new(kind, "Properties", None, listed, owner)

    def beam(self, span=4, **member):
        """Simply supported."""
        return self.member(self.joint((0, 0, 0), "111100"), self.joint((span, 0, 0), "011000"), **member)

    def _acting(self, action, on):
        self.rooted("IfcRelConnectsStructuralActivity", RelatingElement=on, RelatedStructuralActivity=action)
        return action

    def force(self, on, *values):
        load = self.new("IfcStructuralLoadSingleForce", None, *map(float, values))
        return self._acting(self.rooted("IfcStructuralPointAction", AppliedLoad=load), on)

    def line_load(self, on, down):
        load = self.new("IfcStructuralLoadLinearForce", None, 0.0, 0.0, -float(down))
        return self._acting(self.rooted("IfcStructuralCurveAction", AppliedLoad=load, PredefinedType="CONST"), on)

    def case(self, name, *things, weighed=False, **values):
        weight = (0.0, 0.0, -1.0) if weighed else None
        values = {"Name": name, "PredefinedType": "LOAD_CASE", "SelfWeightCoefficients": weight, **values}
        return self.group(self.rooted("IfcStructuralLoadCase", **values), *things)

    def combination(self, name, *cases, **values):
        made = self.rooted("IfcStructuralLoadGroup", Name=name, PredefinedType="LOAD_COMBINATION", **values)
        return self.group(made, *cases)

    def check(self):
        self.file.write(str(self.path))
        return dxf_bridge.check(self.path)

    def lift(self, case="D"):
        """The upward reaction at each joint."""
        run = self.check()
        assert run.status == "solved", run.messages
        (structure,) = run.structures
        return structure.solution[case].support_forces[:, 2].tolist()

    def said(self, level):
        return " ".join(f"{each.code}: {each.text}" for each in self.check().messages if each.level == level)


@pytest.fixture
def ifc(tmp_path):
    return Ifc(tmp_path / "model.ifc")
