signature
  b, f, p, w, unused

conditionals
birds{
  (f|b), // a comment
  (!f|p), /* another */
  (b,w;!p|Top),
  (Bottom|p,!b)
}
