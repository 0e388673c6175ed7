\\ The point that ellheegner finds on a quadratic twist of rank 1, with its height.
heegner(coefficients, twist) =
{
  my(curve = ellminimalmodel(ellinit(elltwist(ellinit(coefficients), twist)[1..5])));
  my(start = getwalltime(), point = ellheegner(curve), seconds = (getwalltime() - start) / 1000);
  printf("{\"seconds\": %.3f, \"height\": %.4f}\n", max(seconds, 0.001), ellheight(curve, point));
}
