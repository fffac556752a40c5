"""Prints, as JSON, what ezdxf finds in a DXF file."""
import json
import sys

import ezdxf
import ezdxf.path


def describe(entity):
    kind = entity.dxftype()
    parts = list(entity.virtual_entities()) if kind == "LWPOLYLINE" else [entity]
    points = list(ezdxf.path.make_path(entity).flattening(1e-4))
    return {
        "type": kind,
        "layer": entity.dxf.layer,
        "isClosed": kind == "CIRCLE" or (kind == "LWPOLYLINE" and entity.closed),
        "points": [[point.x, point.y] for point in points],
        "arcs": [[*part.dxf.center.vec2, part.dxf.radius] for part in parts if part.dxftype() in ("ARC", "CIRCLE")],
    }


document = ezdxf.readfile(sys.argv[1])
audit = document.audit()
json.dump({
    "faults": [entry.message for entry in audit.errors + audit.fixes],
    "units": ezdxf.units.decode(document.units),
    "layers": {layer.dxf.name: {"linetype": layer.dxf.linetype, "weight": layer.dxf.lineweight} for layer in document.layers},
    "entities": [describe(entity) for entity in document.modelspace()],
}, sys.stdout)
