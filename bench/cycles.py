"""Renders a glTF file under an HDR sky with Cycles, and prints the seconds that the render alone took.

blender -b --factory-startup -P cycles.py -- JOB, where JOB is JSON: model, sky, output, side, samples, seed, eye, fov.
The camera looks at the origin.
"""
import json
import math
import sys
import time

import bpy
import numpy
from mathutils import Vector

job = json.loads(sys.argv[-1])
if "bool" not in vars(numpy):
    numpy.bool = bool  # The glTF importer of Blender 3.4 needs this name.

bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=job["model"])

x, y, z = job["eye"]
eye = Vector((x, -z, y))  # Blender has +Z up.
bpy.ops.object.camera_add(location=eye, rotation=eye.to_track_quat("Z", "Y").to_euler())
scene = bpy.context.scene
scene.camera = bpy.context.object
scene.camera.data.angle = math.radians(job["fov"])

scene.world = bpy.data.worlds.new("sky")
scene.world.use_nodes = True
tree = scene.world.node_tree
picture = tree.nodes.new("ShaderNodeTexEnvironment")
picture.image = bpy.data.images.load(job["sky"])
tree.links.new(picture.outputs["Color"], tree.nodes["Background"].inputs["Color"])

SETTINGS = {
    "render": dict(
        engine="CYCLES",
        resolution_x=job["side"],
        resolution_y=job["side"],
        film_transparent=True,
        dither_intensity=0,
    ),
    "cycles": dict(
        samples=job["samples"],
        seed=job["seed"],
        use_denoising=False,
        use_adaptive_sampling=False,
        pixel_filter_type="BOX",
    ),
    "view_settings": dict(view_transform="Standard"),
}
for part, values in SETTINGS.items():
    for name, value in values.items():
        setattr(getattr(scene, part), name, value)

start = time.perf_counter()
bpy.ops.render.render()
print("seconds", time.perf_counter() - start)
bpy.data.images["Render Result"].save_render(job["output"])
