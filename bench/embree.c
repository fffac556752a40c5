// Embree's single rays on one thread, one through the centre of each pixel. The camera's up is y.
//
//   embree POSITIONS CORNERS WIDTH HEIGHT EYE_X EYE_Y EYE_Z TARGET_X TARGET_Y TARGET_Z FOV
//
// The files hold three floats for each vertex and three 32-bit indices for each triangle.
// It prints the milliseconds of a frame, after one that warms the caches, and how many rays hit.
#include <embree3/rtcore.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct { float x, y, z; } Vector;

/** `right` and `down` are one pixel long, at the end of `forward`. */
typedef struct { Vector eye, forward, right, down; int width, height; } Camera;

static Vector withLength(Vector v, float length) {
  float scale = length / sqrtf(v.x * v.x + v.y * v.y + v.z * v.z);
  return (Vector){v.x * scale, v.y * scale, v.z * scale};
}

static Vector cross(Vector a, Vector b) {
  return (Vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static Camera readCamera(char **words) {
  Camera camera = {.width = atoi(words[0]), .height = atoi(words[1])};
  Vector eye = camera.eye = (Vector){atof(words[2]), atof(words[3]), atof(words[4])};
  float pixel = 2 * tan(atof(words[8]) * M_PI / 360) / camera.height;
  camera.forward = withLength((Vector){atof(words[5]) - eye.x, atof(words[6]) - eye.y, atof(words[7]) - eye.z}, 1);
  camera.right = withLength(cross(camera.forward, (Vector){0, 1, 0}), pixel);
  camera.down = cross(camera.forward, camera.right);
  return camera;
}

static void readTriples(RTCGeometry mesh, enum RTCBufferType type, enum RTCFormat format, const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file || fseek(file, 0, SEEK_END)) perror(path), exit(2);
  size_t count = ftell(file) / 12;
  rewind(file);
  if (fread(rtcSetNewGeometryBuffer(mesh, type, 0, format, 12, count), 12, count, file) != count) perror(path), exit(2);
  fclose(file);
}

static int castFrame(RTCScene scene, Camera c) {
  struct RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  int hits = 0;
  for (int row = 0; row < c.height; row++) {
    for (int column = 0; column < c.width; column++) {
      float x = column + 0.5f - 0.5f * c.width, y = row + 0.5f - 0.5f * c.height;
      struct RTCRayHit query = {
          .ray = {.org_x = c.eye.x, .org_y = c.eye.y, .org_z = c.eye.z, .tfar = INFINITY, .mask = ~0u,
                  .dir_x = c.forward.x + x * c.right.x + y * c.down.x,
                  .dir_y = c.forward.y + x * c.right.y + y * c.down.y,
                  .dir_z = c.forward.z + x * c.right.z + y * c.down.z},
          .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
      rtcIntersect1(scene, &context, &query);
      hits += query.hit.geomID != RTC_INVALID_GEOMETRY_ID;
    }
  }
  return hits;
}

static double milliseconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

int main(int count, char **words) {
  if (count != 12) {
    fputs("usage: embree POSITIONS CORNERS WIDTH HEIGHT EYE_X EYE_Y EYE_Z TARGET_X TARGET_Y TARGET_Z FOV\n", stderr);
    return 2;
  }
  RTCDevice device = rtcNewDevice("threads=1");
  RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  readTriples(mesh, RTC_BUFFER_TYPE_VERTEX, RTC_FORMAT_FLOAT3, words[1]);
  readTriples(mesh, RTC_BUFFER_TYPE_INDEX, RTC_FORMAT_UINT3, words[2]);
  rtcCommitGeometry(mesh);
  RTCScene scene = rtcNewScene(device);
  // Our rays never slip between triangles, so neither may Embree's.
  rtcSetSceneFlags(scene, RTC_SCENE_FLAG_ROBUST);
  rtcAttachGeometry(scene, mesh);
  rtcCommitScene(scene);

  Camera camera = readCamera(words + 3);
  castFrame(scene, camera);
  double start = milliseconds();
  int hits = castFrame(scene, camera);
  printf("%.3f %d\n", milliseconds() - start, hits);
  return 0;
}
