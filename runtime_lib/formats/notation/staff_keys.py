"""Changes of key that differ from staff to staff.

Reading MusicXML, verovio gives every staff the new key of the first. That puts sharps
on a drum staff, and wrong notes in a part with a key of its own. Its native format,
MEI, can say what is meant, so such a score is mended there.
"""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

_MEI = "http://www.music-encoding.org/ns/mei"


def key_changes(musicxml: Element) -> dict[int, list[int]]:
    """The sharps of each staff, by the index of each later bar that states a key."""
    changes: dict[int, list[int]] = {}
    for part in musicxml.iterfind("part"):
        staves = int(part.findtext("measure/attributes/staves", "1"))
        for index, measure in enumerate(part.iterfind("measure")):
            if index and (sharps := measure.findtext("attributes/key/fifths")):
                changes.setdefault(index, []).extend([int(sharps)] * staves)
    return changes


def are_uniform(changes: dict[int, list[int]]) -> bool:
    return all(len(set(keys)) == 1 for keys in changes.values())


def mend(mei: str, changes: dict[int, list[int]]) -> str:
    root = ElementTree.fromstring(mei)
    for element in root.iter():
        element.tag = element.tag.removeprefix(f"{{{_MEI}}}")
    root.set("xmlns", _MEI)
    index = 0
    for element in root.iterfind(".//section/*"):
        if element.tag == "measure":
            index += 1
        elif element.tag == "scoreDef" and index in changes:
            _give_each_staff_its_key(element, changes[index])
    return ElementTree.tostring(root, "unicode")


def _give_each_staff_its_key(definition: Element, keys: list[int]) -> None:
    for shared in definition.findall("keySig"):
        definition.remove(shared)
    group = SubElement(definition, "staffGrp")
    for number, sharps in enumerate(keys, start=1):
        signature = f"{abs(sharps)}{'s' if sharps > 0 else 'f'}" if sharps else "0"
        SubElement(
            SubElement(group, "staffDef", n=str(number)), "keySig", sig=signature
        )
