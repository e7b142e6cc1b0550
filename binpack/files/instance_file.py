"""The instance file, format "binpack-instance"."""

from dataclasses import asdict
from typing import Any

from binpack.errors import InputError, all_at_once
from binpack.files.json_text import Record, checked_format, fields, header, items
from binpack.limits import MAX_BOXES
from binpack.model import SIDES, Bin, Box, Instance, Origin
from binpack.model.instance import check_count

FORMAT = "binpack-instance"
BOX_KEYS = ("name", *SIDES, "weight")
OPTIONAL_BOX_KEYS = ("quantity", "vertical", "stackable")
OPTIONAL_KEYS = ("name", "length_unit", "weight_unit", "notes", "origin")


def instance_record(instance: Instance) -> Record:
    record = header(FORMAT) | {
        "name": instance.name,
        "bin": {key: getattr(instance.bin, key) for key in (*SIDES, "max_payload")},
        "boxes": [{key: getattr(box, key) for key in (*BOX_KEYS, *OPTIONAL_BOX_KEYS)} for box in instance.boxes],
    }
    extras = {key: getattr(instance, key) for key in ("length_unit", "weight_unit", "notes")}
    extras["origin"] = instance.origin and asdict(instance.origin)
    return record | {key: value for key, value in extras.items() if value}


def instance_from(value: Any) -> Instance:
    record = fields(checked_format(value, FORMAT), "The instance", ("bin", "boxes"), OPTIONAL_KEYS)
    bin_ = Bin(**fields(record.pop("bin"), "The bin", SIDES, ["max_payload"]))
    boxes, problems, count = [], [], 0
    for place, entry in enumerate(items(record.pop("boxes"), '"boxes"', MAX_BOXES), start=1):
        try:
            boxes.append(Box(**fields(entry, "It", BOX_KEYS, OPTIONAL_BOX_KEYS)))
        except InputError as error:
            problems.append(f'Entry {place} of "boxes": {error}')
        else:
            check_count(count := count + boxes[-1].quantity)
    if problems:
        raise all_at_once(problems)
    if record.get("origin") is not None:
        record["origin"] = Origin(**fields(record["origin"], "The origin", ("box_class", "scenario", "seed")))
    return Instance(bin_, tuple(boxes), **record)
