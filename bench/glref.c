// The benchmark's peer: one OBJ mesh through Mesa's llvmpipe, with the light and material of bench/scenes.mjs.
//
//   glref MODEL.obj OUT.png WIDTH HEIGHT EX EY EZ TX TY TZ FOV [FRAMES [TEXTURE.png]]
//
// With FRAMES it prints the median milliseconds of that many further frames. It expects a well-formed file, in which a
// vertex and its texture coordinates have the same index.
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <GL/glu.h>
#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct { float *positions; unsigned *corners; size_t vertices, cornerCount; float *uvs; size_t uvCount; } Mesh;

static const char *VERTEX =
  "out vec3 n, p; out vec2 uv;"
  "void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; n = gl_Normal; p = gl_Vertex.xyz;"
  "  uv = gl_MultiTexCoord0.xy; }";

static const char *FRAGMENT =
  "in vec3 n, p; in vec2 uv; uniform vec3 eye; uniform sampler2D map;"
  "void main() {"
  "  vec3 m = normalize(gl_FrontFacing ? n : -n), l = normalize(vec3(1, 2, 3)), kd = vec3(.8, .4, .2) * TINT;"
  "  float d = max(dot(m, l), 0.);"
  "  float s = d > 0. ? pow(max(dot(reflect(-l, m), normalize(eye - p)), 0.), 32.) : 0.;"
  "  vec3 c = clamp(.1 * kd + .8 * (kd * d + vec3(.4) * s), 0., 1.);"
  "  gl_FragColor = vec4(mix(12.92 * c, 1.055 * pow(c, vec3(1. / 2.4)) - .055, step(.0031308, c)), 1); }";

static void fail(const char *what) { fprintf(stderr, "glref: %s\n", what); exit(1); }

static double milliseconds(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

static Mesh readObj(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) fail("cannot open the model");
  fseek(file, 0, SEEK_END);
  size_t size = ftell(file) + 64;
  rewind(file);
  Mesh m = {malloc(size * 2), malloc(size * 6), 0, 0, malloc(size * 2), 0};
  for (char line[4096]; fgets(line, sizeof line, file);) {
    char *at = line + 2;
    if (!strncmp(line, "v ", 2)) {
      for (int k = 0; k < 3; k++) m.positions[m.vertices * 3 + k] = strtof(at, &at);
      m.vertices++;
    } else if (!strncmp(line, "vt ", 3)) {
      for (int k = 0; k < 2; k++) m.uvs[m.uvCount++] = strtof(at, &at);
    } else if (!strncmp(line, "f ", 2)) {
      unsigned v[64];
      int count = 0;
      for (long index; count < 64 && (index = strtol(at, &at, 10)); count++) {
        v[count] = index - 1;
        at += strcspn(at, " \r\n");
      }
      for (int i = 2; i < count; i++)
        for (int k = 0, fan[] = {0, i - 1, i}; k < 3; k++) m.corners[m.cornerCount++] = v[fan[k]];
    }
  }
  fclose(file);
  return m;
}

static void normalise(float *v) {
  float length = sqrtf(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
  for (int k = 0; k < 3 && length > 0; k++) v[k] /= length;
}

// Twice the triangle's area, along its normal.
static void areaNormal(const Mesh *m, size_t first, float *n) {
  float *a = m->positions + 3 * m->corners[first], *b = m->positions + 3 * m->corners[first + 1],
        *c = m->positions + 3 * m->corners[first + 2];
  for (int k = 0; k < 3; k++) {
    int i = (k + 1) % 3, j = (k + 2) % 3;
    n[k] = (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
  }
}

static float *smoothNormals(const Mesh *m) {
  float *normals = calloc(m->vertices * 3, sizeof *normals), n[3];
  for (size_t first = 0; first < m->cornerCount; first += 3) {
    areaNormal(m, first, n);
    for (int i = 0; i < 9; i++) normals[3 * m->corners[first + i / 3] + i % 3] += n[i % 3];
  }
  for (size_t v = 0; v < m->vertices; v++) normalise(normals + 3 * v);
  return normals;
}

static void upload(GLenum target, const void *data, size_t bytes) {
  GLuint buffer;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, bytes, data, GL_STATIC_DRAW);
}

// In sRGB, with mipmaps and trilinear filtering.
static void uploadTexture(const Mesh *m, const char *path) {
  png_image image = {.version = PNG_IMAGE_VERSION};
  if (!png_image_begin_read_from_file(&image, path)) fail("cannot read the texture");
  image.format = PNG_FORMAT_RGBA;
  void *texels = malloc(PNG_IMAGE_SIZE(image));
  if (!png_image_finish_read(&image, 0, texels, -4 * (int)image.width, 0)) fail("cannot read the texture");
  glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, image.width, image.height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  free(texels);
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  glEnableClientState(GL_TEXTURE_COORD_ARRAY);
  upload(GL_ARRAY_BUFFER, m->uvs, m->uvCount * 4), glTexCoordPointer(2, GL_FLOAT, 0, 0);
}

static GLuint compile(int isTextured) {
  GLuint program = glCreateProgram();
  for (int i = 0; i < 2; i++) {
    GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
    const char *source[] = {"#version 130\n#define TINT ", isTextured ? "texture(map, uv).rgb\n" : "1.\n", i ? FRAGMENT : VERTEX};
    glShaderSource(shader, 3, source, 0);
    glCompileShader(shader);
    glAttachShader(program, shader);
  }
  GLint linked;
  glLinkProgram(program);
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (!linked) fail("the shaders do not link");
  glUseProgram(program);
  return program;
}

// Near and far hug the mesh, so the 24-bit depth buffer keeps its precision.
static void aim(const Mesh *m, const double *eye, const double *target, double fov, double aspect) {
  float forward[3] = {target[0] - eye[0], target[1] - eye[1], target[2] - eye[2]};
  normalise(forward);
  double near = INFINITY, far = 0;
  for (size_t v = 0; v < m->vertices; v++) {
    double depth = 0;
    for (int k = 0; k < 3; k++) depth += (m->positions[3 * v + k] - eye[k]) * forward[k];
    near = fmin(near, depth), far = fmax(far, depth);
  }
  near = fmax(near * .9, far * 1e-4), far *= 1.1;
  glMatrixMode(GL_PROJECTION);
  gluPerspective(fov, aspect, near, far);
  glMatrixMode(GL_MODELVIEW);
  gluLookAt(eye[0], eye[1], eye[2], target[0], target[1], target[2], 0, 1, 0);
}

int main(int argc, char **argv) {
  if (argc < 12) fail("usage: glref MODEL.obj OUT.png WIDTH HEIGHT EX EY EZ TX TY TZ FOV [FRAMES [TEXTURE.png]]");
  int width = atoi(argv[3]), height = atoi(argv[4]), frames = argc > 12 ? atoi(argv[12]) : 0;
  double eye[3], target[3], fov = atof(argv[11]);
  for (int k = 0; k < 3; k++) eye[k] = atof(argv[5 + k]), target[k] = atof(argv[8 + k]);

  Mesh mesh = readObj(argv[1]);
  float *normals = smoothNormals(&mesh);
  unsigned char *pixels = malloc((size_t)width * height * 4);
  OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, 0);
  if (!context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, width, height)) fail("no OSMesa context");
  if (!strstr((const char *)glGetString(GL_RENDERER), "llvmpipe")) fail("this OSMesa is not llvmpipe");

  glUniform3f(glGetUniformLocation(compile(argc > 13), "eye"), eye[0], eye[1], eye[2]);
  aim(&mesh, eye, target, fov, (double)width / height);
  glEnable(GL_DEPTH_TEST);
  glEnableClientState(GL_VERTEX_ARRAY);
  glEnableClientState(GL_NORMAL_ARRAY);
  upload(GL_ARRAY_BUFFER, mesh.positions, mesh.vertices * 12), glVertexPointer(3, GL_FLOAT, 0, 0);
  upload(GL_ARRAY_BUFFER, normals, mesh.vertices * 12), glNormalPointer(GL_FLOAT, 0, 0);
  upload(GL_ELEMENT_ARRAY_BUFFER, mesh.corners, mesh.cornerCount * 4);
  if (argc > 13) uploadTexture(&mesh, argv[13]);

  double *times = calloc(frames + 1, sizeof *times);
  for (int frame = 0; frame <= frames; frame++) {
    double start = milliseconds();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDrawElements(GL_TRIANGLES, mesh.cornerCount, GL_UNSIGNED_INT, 0);
    glFinish();
    times[frame] = milliseconds() - start;
  }
  if (frames) {
    qsort(times + 1, frames, sizeof *times, ascending);
    printf("%.3f\n", times[1 + frames / 2]);
  }

  png_image image = {.version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_RGBA, .flags = PNG_IMAGE_FLAG_FAST};
  if (!png_image_write_to_file(&image, argv[2], 0, pixels, -4 * width, 0)) fail("cannot write the image");
  return 0;
}
