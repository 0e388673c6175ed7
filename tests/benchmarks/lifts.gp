\\ PARI's overconvergent lifts of all the newforms of a level, for p dividing it exactly.
\\ It prints the number of forms, and the seconds for the space and for the lifts.

lifts(level, p, weight, digits) =
{
  my(start = getwalltime());
  \\ With a sign, each form occurs once and not twice.
  my(M = msinit(level, weight, 1), new = msnew(M), Up = mshecke(M, p, new));
  \\ mstooms asks only for an eigenvector of U_p, so the space need not be split any further.
  my(ap = p^(weight / 2 - 1), symbols = new[1] * concat(matker(Up - ap), matker(Up + ap)));
  my(middle = getwalltime());
  \\ The last argument is the valuation of a_p, the most that PARI can be told in advance.
  my(Mp = mspadicinit(M, p, digits, weight / 2 - 1));
  for (i = 1, #symbols, mstooms(Mp, symbols[, i] / content(symbols[, i])));
  printf("{\"forms\": %d, \"space\": %.3f, \"seconds\": %.3f}\n",
    #symbols, (middle - start) / 1000, (getwalltime() - middle) / 1000);
}
