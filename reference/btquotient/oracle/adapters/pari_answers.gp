\\ PARI's answers to the questions of btquotient's oracle, one line of JSON for each.
\\
\\     btq adapter pari > pari_answers.gp
\\     btq conform --kind hecke --random 200 --seed 1 --run 'gp -q -f pari_answers.gp'
\\
\\ Nothing here uses the tree. By Jacquet and Langlands, the cocycles of level (p, N-, N+) are the
\\ cusp forms of level p N- N+ that are new at p N-, and PARI has those. It reports what PARI
\\ claims, with the precision that PARI states, and mends nothing.

default(debugmem, 0);
default(parisizemax, 2^30);

\\ ---- Reading JSON. An object becomes a Map. The text is never evaluated.

\\ The characters of the line, and the index of the first that is not yet read.
text = [];
cursor = 1;

\\ The next character that is not white space.
peek() =
{
  while (text[cursor] <= " ", cursor++);
  text[cursor];
}

\\ Passes over the character c, if it comes next.
skip(c) = if (peek() == c, cursor++; 1, 0);

expect(c) = if (!skip(c), error("JSON: expected ", c, " at character ", cursor));

read_integer() =
{
  my(sign = if (skip("-"), -1, 1), figures = List());
  while (text[cursor] >= "0" && text[cursor] <= "9",
    listput(figures, Vecsmall(text[cursor])[1] - 48);
    cursor++);
  if (!#figures, error("JSON: expected a value at character ", cursor));
  sign * fromdigits(Vec(figures));
}

\\ No string of a question has an escape in it.
read_string() =
{
  expect("\"");
  my(start = cursor);
  while (text[cursor] != "\"", cursor++);
  cursor++;
  strjoin(text[start .. cursor - 2]);
}

\\ The items up to the closing bracket, each read by the given function.
read_items(read_item, closing) =
{
  my(items = List());
  until (!skip(","), if (peek() != closing, listput(items, read_item())));
  expect(closing);
  Vec(items);
}

read_pair() = my(key = read_string()); expect(":"); [key, read_value()];

\\ A question has no fractional number, and no true, false or null.
read_value() =
{
  if (skip("["), return(read_items(read_value, "]")));
  if (skip("{"),
    my(object = Map());
    foreach (read_items(read_pair, "}"), pair, mapput(object, pair[1], pair[2]));
    return(object));
  if (peek() == "\"", read_string(), read_integer());
}

\\ The full stop marks the end, so that nothing is left unread.
parse(line) =
{
  text = concat(Vec(line), ["."]);
  cursor = 1;
  my(value = read_value());
  if (peek() != "." || cursor < #text, error("JSON: expected the end at character ", cursor));
  value;
}

\\ An integer may come as a decimal string.
integer(x) = if (type(x) == "t_STR", parse(x), x);
field(question, key) = integer(mapget(question, key));

\\ ---- Writing JSON

\\ Quotes, backslashes and control characters become spaces, so that nothing needs an escape.
quoted(x) =
{
  my(plain = [if (c < " " || c == "\"" || c == "\\", " ", c) | c <- Vec(Str(x))]);
  Str("\"", strjoin(plain), "\"");
}

notice(key, message) = Str("{", quoted(key), ": ", quoted(message), "}");

to_json(x) =
{
  if (type(x) == "t_VEC", return(Str("[", strjoin(apply(to_json, x), ", "), "]")));
  if (type(x) != "t_PADIC", return(quoted(x)));
  Str("{\"residue\": ", quoted(truncate(x)), ", \"precision\": ", padicprec(x, x.p), "}");
}

\\ These two leave by an error, which carries the line to be written.
refuse() = error("reply", "null");
out_of_scope(why) = error("reply", notice("out_of_scope", why));

\\ ---- Levels and weights. PARI knows nothing of quaternionic levels, so these checks are ours.

\\ The pair [p N-, N+].
level(question) =
{
  my([p, minus, plus] = [field(question, key) | key <- ["p", "n_minus", "n_plus"]]);
  if (!isprime(p) || moebius(minus) != -1, refuse());
  if (gcd(p, minus) > 1 || gcd(p * minus, plus) > 1, refuse());
  [p * minus, plus];
}

weight(question) = my(k = field(question, "weight")); if (k < 2 || k % 2, refuse(), k);

\\ ---- Exact questions. A newform of level p N- d appears once for each divisor of N+/d.

dimension(question, k) =
{
  my([ramified, plus] = level(question));
  sumdiv(plus, d, numdiv(plus / d) * mfdim([ramified * d, k], 0));
}

hecke(question) =
{
  my([ramified, plus] = level(question), k = weight(question), polynomial = 1);
  fordiv (plus, d,
    my(operator = mfheckemat(mfinit([ramified * d, k], 0), field(question, "ell")));
    polynomial *= charpoly(operator) ^ numdiv(plus / d));
  Vecrev(polynomial);
}

\\ The trace of W_q on the newforms of level M. If q is squarefree, W_q is a multiple of U_q, whose
\\ trace PARI finds with no basis. That is much quicker.
new_trace(M, k, q) =
{
  if (issquarefree(q), return(moebius(q) * mfcoef(mftraceform([M, k], 0), q) / q ^ (k / 2 - 1)));
  my([, scaled, scale] = mfatkininit(mfinit([M, k], 0), q));
  trace(scaled) / scale;
}

\\ W_q permutes the copies f(tz) of a newform, up to its sign. It fixes those in which the part of
\\ t at the primes of q is the square root of that part of N+/d.
atkin_lehner(question) =
{
  my([ramified, plus] = level(question), k = weight(question), q = field(question, "q"));
  if (q < 1 || ramified * plus % q || gcd(q, ramified * plus / q) > 1, refuse());
  sumdiv(plus, d,
    my(M = ramified * d, moved = gcd(q, plus / d));
    if (issquare(moved), numdiv(plus / d / moved) * new_trace(M, k, gcd(q, M))));
}

\\ The residues modulo m of the roots modulo n of the order's minimal polynomial.
roots_modulo(D, n, m) = Set([x % m | x <- [0 .. n - 1], (x^2 - D * x + (D^2 - D) / 4) % n == 0]);

\\ Eichler's count, with PARI's class number. There are two orbits of vertices for each class.
embeddings(question) =
{
  my([, plus] = level(question), D = field(question, "discriminant"));
  if (D >= 0 || D % 4 > 1, refuse());
  my([fundamental, conductor] = coredisc(D, 1), count = 2 * qfbclassno(D));
  foreach (factor(field(question, "n_minus"))[, 1], q,
    count *= if (conductor % q, 1 - kronecker(fundamental, q), 0));
  foreach (Col(factor(plus)), power,
    my([q, e] = power, m = q ^ e);
    count *= #roots_modulo(D, m, m) + if (D % q, 0, #roots_modulo(D, q * m, m)));
  count;
}

\\ ---- p-adic questions

tate_period(question) =
{
  my(p = field(question, "p"), model = apply(integer, mapget(question, "curve")));
  if (!isprime(p), refuse());
  my(curve = ellinit(model, O(p ^ field(question, "digits"))));
  if (!#curve, refuse());  \\ it is singular
  iferr(curve.tate[3], failure, refuse(), errname(failure) == "e_DOMAIN");  \\ j is integral
}

\\ The space of modular symbols, the symbol and the a_p of the rational newform of weight 2 that
\\ has the question's eigenvalues.
newform(question) =
{
  my([ramified, plus] = level(question), p = field(question, "p"));
  my(given = mapget(question, "eigenvalues"), keys = Vec(given), ells = apply(integer, keys));
  my(eigenvalues = [field(given, key) | key <- keys]);
  fordiv (plus, d,
    my(symbols = msinit(ramified * d, 2, 1));
    foreach (mssplit(symbols, msnew(symbols), 1), orbit,
      my(a = msqexpansion(symbols, orbit, vecmax(concat(ells, p))));
      if ([a[ell] | ell <- ells] == eigenvalues, return([symbols, orbit[1][, 1], a[p]]))));
  refuse();
}

\\ By Greenberg and Stevens, L_p'(f, chi, 1) is the L-invariant times the algebraic part of
\\ L(f, chi, 1), if chi(p) = a_p. We take the first real quadratic chi for which that is not zero.
l_invariant(question) =
{
  level(question);
  if (weight(question) > 2, out_of_scope("PARI lifts a form that is new at p only in weight 2"));
  my([symbols, symbol, a_p] = newform(question), p = field(question, "p"));
  for (D = 1, oo,
    if (!isfundamental(D) || kronecker(D, p) != a_p, next);
    my(central = sum(a = 1, D, kronecker(D, a) * mseval(symbols, symbol, [oo, a / D])));
    if (central,
      \\ The division costs digits, and so does the logarithm in the derivative.
      my(working = field(question, "digits") + valuation(central, p) + 6);
      my(setting = mspadicinit(symbols, p, working, 0));
      my(measure = mspadicmoments(setting, mstooms(setting, symbol), D));
      return(mspadicL(measure, 0, 1) / central)));
}

\\ ---- The exchange

answer(kind, question) =
{
  if (kind == "genus", dimension(question, 2),
      kind == "dimension", dimension(question, weight(question)),
      kind == "hecke", hecke(question),
      kind == "atkin_lehner", atkin_lehner(question),
      kind == "embeddings", embeddings(question),
      kind == "tate_period", tate_period(question),
      kind == "l_invariant", l_invariant(question),
      out_of_scope(Str("PARI has no route to ", kind)));
}

reply(line) =
{
  iferr(my(asked = parse(line)); to_json(answer(mapget(asked, "kind"), mapget(asked, "input"))),
    failure,
    my(parts = if (errname(failure) == "e_USER", component(failure, 1), [0]));
    if (parts[1] == "reply", parts[2], notice("error", failure)));
}

{
  my(questions = fileopen("/dev/stdin"), line);
  while (type(line = filereadstr(questions)) == "t_STR", print(reply(line)));
  quit;
}
