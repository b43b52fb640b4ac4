\\ The equation of a polynomial patch without base points, as the determinant of Dixon's matrix.
\\ It is the quickest peer that is known for a dense patch. It proves nothing.
[x, y, z, s, t, a, b];

\\ The matrices that go with x, y, z and 1, for the homogeneous coordinates P of bidegree (m, n).
pencil(P, m, n) = {
  my(Q = subst(P, t, b), S = subst(Q, s, a));
  my(U = [f \ (b - t) | f <- Q - P], V = [f \ (a - s) | f <- S - Q]);
  my(minors = matrix(4, 4, i, j, if(i < j, Q[i] * V[j] - Q[j] * V[i])));
  vector(4, k,
    my([e, f, g] = setminus([1..4], [k]));
    my(delta = (-1)^k * (U[e] * minors[f, g] - U[f] * minors[e, g] + U[g] * minors[e, f]));
    matconcat(vector(2 * m * n, i,
      my(row = polcoef(polcoef(delta, (i - 1) \ n, s), (i - 1) % n, t));
      vectorv(2 * m * n, j,
        simplify(polcoef(polcoef(row, (j - 1) \ (2 * n), a), (j - 1) % (2 * n), b))))));
}

\\ Newton's coefficients for the nodes 0, 1, 2 and so on.
differences(v) = {
  for(k = 1, #v - 1, forstep(i = #v, k + 1, -1, v[i] = (v[i] - v[i - 1]) / k));
  v;
}

from_differences(v, w) = my(f = 0); forstep(i = #v, 1, -1, f = f * (w - i + 1) + v[i]); f;

\\ One characteristic polynomial for each line along z, modulo a number above Hadamard's bound.
equation(P, m, n) = {
  my(d = 2 * m * n, M = pencil(P / content(apply(f -> content(content(f)), P)), m, n));
  M /= content(concat(M));
  my(sizes = sum(k = 1, 4, abs(M[k])), bound = sqrtint(prod(j = 1, d, norml2(sizes[, j]))));
  my(p = nextprime(2^62), unit = Mod(-1, p^(logint(2 * bound + 2, p) + 1)) * M[3], scale = 1 / unit);
  my([A, B, D] = [scale * M[k] | k <- [1, 2, 4]]);
  my(V = vector(d + 1, i, differences(vector(d + 2 - i, j,
    charpoly((i - 1) * A + (j - 1) * B + D, z, 2)))));
  my(W = vector(d + 1, j, differences(vector(d + 2 - j, i, V[i][j]))));
  my(f = from_differences(vector(d + 1, i,
    from_differences(vector(d + 2 - i, j, W[j][i]), y)), x));
  centerlift(f * matdet(M[3]));
}
