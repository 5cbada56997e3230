"""Small NodeSets of our own, in the style of the published one."""

import os
from pathlib import Path

import pytest

from smi_conformance.spec import sdi_io_model as model

GENERIC, SUPPLIER = "urn:test:generic", "urn:test:supplier"
_BUILT_IN = {
    "Integer": 'DataType="i=6"',
    "Boolean": 'DataType="i=1"',
    "String": 'DataType="i=12"',
    model.IDENTIFIER: 'DataType="i=3" ValueRank="1" ArrayDimensions="20"',
    model.SUPPLIER_MESSAGE: 'DataType="i=5" ValueRank="1" ArrayDimensions="0"',
}


def node(kind, key, name, references, attributes="", body="", namespace=1):
    """On one line. A reference is (type, target), where a target with a leading "<" is an inverse one."""
    links = "".join(
        f'<Reference ReferenceType="{reference}" IsForward="{str(target[0] != "<").lower()}">'
        f"{target.lstrip('<')}</Reference>"
        for reference, target in references
    )
    return (
        f'<UA{kind} NodeId="ns={namespace};s={key}" BrowseName="{namespace}:{name}" {attributes}>'
        f"<DisplayName>{name}</DisplayName><References>{links}</References>{body}</UA{kind}>"
    )


def document(uris, nodes):
    """It defines the last of the namespaces, and requires the others."""
    required = "".join(f'<RequiredModel ModelUri="{uri}"/>' for uri in ("http://opcfoundation.org/UA/", *uris[:-1]))
    numbers = {"HasModellingRule": 37, "HasTypeDefinition": 40, "HasSubtype": 45, "HasComponent": 47, "Organizes": 35}
    aliases = "".join(f'<Alias Alias="{name}">i={number}</Alias>' for name, number in numbers.items())
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        '<UANodeSet xmlns="http://opcfoundation.org/UA/2011/03/UANodeSet.xsd">',
        f"<NamespaceUris>{''.join(f'<Uri>{uri}</Uri>' for uri in uris)}</NamespaceUris>",
        f'<Models><Model ModelUri="{uris[-1]}">{required}</Model></Models>',
        f"<Aliases>{aliases}</Aliases>",
        *nodes,
        "</UANodeSet>\n",
    ]
    return "\n".join(lines)


def _variable(attribute, parent, rule=(), namespace=1):
    references = [("HasComponent", f"<ns={namespace};s={parent}"), ("HasTypeDefinition", "i=63"), *rule]
    declaration = _BUILT_IN.get(attribute.data_type, f'DataType="ns=1;s={attribute.data_type}"')
    name = attribute.name[0].upper() + attribute.name[1:]
    return node("Variable", f"{parent}.{attribute.name}", name, references, declaration, namespace=namespace)


def types():
    nodes = [node("ObjectType", "FieldElement", "FieldElementType", [("HasSubtype", "<i=58")])]
    for name, literals in model.VALUES.items():
        fields = "".join(f'<Field Name="{literal}" Value="{value}"/>' for literal, value in literals.items())
        definition = f'<Definition Name="1:{name}">{fields}</Definition>'
        nodes.append(node("DataType", name, name, [("HasSubtype", "<i=29")], body=definition))
    for name, each in model.CLASSES.items():
        base = "FieldElement" if name == model.SUBSYSTEM else each.base
        references = [("HasSubtype", f"<ns=1;s={base}" if base else "<i=58")]
        nodes.append(node("ObjectType", name, f"{name}Type", references, f'IsAbstract="{str(each.abstract).lower()}"'))
    for attribute in model.ATTRIBUTES:
        nodes.append(
            _variable(attribute, attribute.owner, [("HasModellingRule", "i=80" if attribute.optional else "i=78")])
        )
    return document([GENERIC], nodes)


def instances():
    """A GenericIO with one single input, Tür, of a supplier's subtype. It needs `types`."""
    single = model.INPUT + model.SINGLE
    channel = [("HasComponent", "<ns=2;s=IO"), ("HasTypeDefinition", "ns=2;s=Acme")]
    nodes = [
        node("ObjectType", "Acme", "AcmeType", [("HasSubtype", f"<ns=1;s={single}")], namespace=2),
        node("Object", "IO", "IO", [("Organizes", "<i=85"), ("HasTypeDefinition", "ns=1;s=GenericIO")], namespace=2),
        node("Object", "Door", "Tür", channel, namespace=2),
        *(_variable(each, "Door", namespace=2) for each in model.ATTRIBUTES if each.owner in model.lineage(single)),
    ]
    return document([GENERIC, SUPPLIER], nodes)


def published():
    """The path of the EULYNX SDI NodeSet 4.3.1, which is not part of this project."""
    if not os.environ.get("EULYNX_NODESET"):
        pytest.skip("Set EULYNX_NODESET to the path of eulynx.generic.bl4r3.rev01.xml.")
    return Path(os.environ["EULYNX_NODESET"]).resolve()


PUBLISHED_REMARKS = {
    "IO-314": 'LogicalOutputValue.Unknown is spelt "Unkown".',
    "IO-334": 'DutyRatioFixedConfiguration.NotConfigured is spelt "notConfigured".',
    "IO-291": 'PhysicalChannelTwoChannelsType has the extra literal "Unknow" = 0.',
    "IO-258": "statusTechnicalManufacturerSpecificMessage is UInt16[], not MultiStateDiscreteTypeSupplier.",
    "IO-260": "logicalInputValue sets no MinimumSamplingInterval.",
}
