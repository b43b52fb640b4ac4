/* Compares measured points with the faces of a CAD model, through its exported C.
   Each line of the input has a face's number and x, y and z. Each line of the output has the patch
   and the piece that hold there, the deviation toward the outside, and the unit normal.

     tacit approximate part.step --tolerance 1e-4 -o part.jsonl
     tacit export part.jsonl --to c -o faces.c
     cc -I. examples/faces/deviation.c -lm -o deviation */

#include <stdio.h>

#include "faces.c"

int main(void) {
  int face;
  double point[3], normal[3];
  while (scanf("%d %lf %lf %lf", &face, &point[0], &point[1], &point[2]) == 4) {
    const tacit_piece *piece = tacit_find_piece(face, point);
    if (!piece) {
      fprintf(stderr, "the model has no face %d\n", face);
      return 1;
    }
    const double deviation = tacit_face(face, point, normal);
    printf("%d %d %.6f %.3f %.3f %.3f\n", piece->patch, piece->piece, deviation, normal[0],
           normal[1], normal[2]);
  }
  if (feof(stdin)) return 0;
  fprintf(stderr, "a line is not a face and three coordinates\n");
  return 1;
}
