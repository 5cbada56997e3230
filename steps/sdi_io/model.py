"""The classes, attributes and enumerations of the model. Each check says what the client must fetch for it."""

from pytest_bdd import given, then

from smi_conformance.driving.sdi_io.channels import Channels
from smi_conformance.judging.sdi_io import attributes, classes, enumerations, values

from ..definition import judged_by, parse


@given(parse("the client has browsed the model"))
@judged_by(classes.browsed)
def browsed(client: Channels) -> None:
    """The suite searches everything below Objects, or the NodeSet files, for objects of the SDI-IO classes."""
    client.observe()


@given(parse("there is a {class}"))
@judged_by(classes.applies)
def class_is_used(client: Channels) -> None:
    """The suite browses the model. If it has no object of the class, and the profile declares none, the scenario does
    not apply.
    """
    client.observe()


@then(parse("there is a GenericIO"))
@judged_by(classes.subsystem)
def has_subsystem(client: Channels) -> None:
    """At least one object has the type GenericIO, or a subtype of it."""
    client.observe()


@then(parse("every {class} has that type or a subtype of it"))
@judged_by(classes.typed)
def typed(client: Channels) -> None:
    """Each object that is of the class, by its type or by its attributes, has the class among its supertypes."""
    client.observe()


@then(parse("{class} derives from {base}"))
@judged_by(classes.derives)
def derives(client: Channels) -> None:
    """The second class is among the supertypes of the first class's type."""
    client.observe()


@then(parse("no object has {class} as its own type"))
@judged_by(classes.abstract)
def abstract(client: Channels) -> None:
    """The class is abstract, so the type definition of each of its objects is one of its subtypes."""
    client.observe()


@then(parse("every {class} that the profile declares exists"))
@judged_by(classes.declared_exist)
def declared_exist(client: Channels) -> None:
    """For each channel of that class in sdi_io.channels, there is exactly one object of that name, and
    of that class.
    """
    client.observe()


@given(parse("the attribute {attribute} of {owner}"))
@judged_by(attributes.mandatory)
def mandatory_attribute(client: Channels) -> None:
    """The next steps are about this variable, on every object of the class. With no such object, they do not apply."""
    client.observe()


@given(parse("the optional attribute {attribute} of {owner}, where it is present"))
@judged_by(attributes.optional)
def optional_attribute(client: Channels) -> None:
    """The next steps are about this variable, on every object that has it. If none has, they do not apply."""
    client.observe()


@then(parse("every instance has it"))
@judged_by(attributes.present)
def present(client: Channels) -> None:
    """Browsing each object of the class gives a variable of that name. A type that stands in declares it
    as Mandatory.
    """
    client.observe()


@then(parse("its data type is {data_type}"))
@judged_by(attributes.has_type)
def has_type(client: Channels) -> None:
    """On every object, the variable's DataType, ValueRank and ArrayDimensions describe that type."""
    client.observe()


@then(parse("it declares no minimum sampling interval above {interval} ms"))
@judged_by(attributes.allows_sampling)
def allows_sampling(client: Channels) -> None:
    """On every object, the variable's MinimumSamplingInterval is absent or at most that, unless the server grants that
    interval all the same.
    """
    client.observe()


@then(parse("the server grants a sampling interval of {interval} ms"))
@judged_by(attributes.granted)
def grants_sampling(client: Channels) -> None:
    """The suite subscribes to the variable on every object. The revised sampling interval is at most that."""
    client.observe()


@then(parse("a read gives a value of {data_type}"))
@judged_by(values.readable)
def readable(client: Channels) -> None:
    """The suite reads the variable on every object. The status is Good, and the value is one that the type has."""
    client.observe()


@then(parse("its value is what the profile declares, if anything"))
@judged_by(values.as_declared)
def as_declared(client: Channels) -> None:
    """The value that was read equals the channel's index, adjacent_system, wiring or duty_ratio in sdi_io.channels, or
    sdi_io.flash_period. The report names the channels for which the profile declares none.
    """
    client.observe()


@then(parse("its bytes name an adjacent system"))
@judged_by(values.names_something)
def names_adjacent_system(client: Channels) -> None:
    """On every channel, the bytes that were read are more than padding. Zeros on a channel that the bench switches
    fail. Any other blank, or bytes that are no text, are inconclusive unless the profile declares them.
    """
    client.observe()


@then(parse("no two inputs, and no two outputs, of one adjacent system have the same index"))
@judged_by(values.distinct)
def distinct_indexes(client: Channels) -> None:
    """The suite reads index and operationalIdentifierAdjacentSystem of every channel. Channels of one direction that
    name the same system differ in their index.
    """
    client.observe()


@then(parse("each pair has one ReferenceChannel and one ValidationChannel"))
@judged_by(values.roles)
def roles(client: Channels) -> None:
    """The suite reads channelType of the PhysicalChannelConnections below each channel with two physical channels. No
    role occurs twice.
    """
    client.observe()


@then(parse("each connection has the channelType that its name or the profile gives it"))
@judged_by(values.roles_fit_wiring)
def roles_fit_wiring(client: Channels) -> None:
    """The connection that the channel's key `reference` names is the ReferenceChannel. Without that key, a connection
    with Reference or Validation in its browse name has that role. The report names the pairs that have neither.
    """
    client.observe()


@then(parse("it gives a reason wherever statusTechnical is not Ok and no other attribute explains that"))
@judged_by(values.gives_reason)
def gives_reason(client: Channels) -> None:
    """The suite reads every channel. Where statusTechnical is a warning or a failure, and the channel is neither
    disturbed nor has a valence failure, the supplier's message is not empty.
    """
    client.observe()


@given(parse("there is a class that uses {enumeration}"))
@judged_by(enumerations.applies)
def enumeration_is_used(client: Channels) -> None:
    """The suite browses the model. If no object's class has an attribute of that type, the scenario does not apply."""
    client.observe()


@then(parse("{enumeration} is an enumeration"))
@judged_by(enumerations.defined)
def is_enumeration(client: Channels) -> None:
    """A data type of that name derives from Enumeration, or the variables that use it list the literals themselves."""
    client.observe()


@then(parse('{enumeration} has the literal "{literal}" = {number}'))
@judged_by(enumerations.literal)
def has_literal(client: Channels) -> None:
    """The enumeration's definition, EnumValues or EnumStrings has that name at that number, and at no other. A
    misspelling is only a remark.
    """
    client.observe()
