// Follows exercise.py. A design is looked up among the verdicts that Python has given.

function judgeComputed(exercise, text) {
  const { expected, digits } = exercise;
  const answer = read(exercise, text);
  const verdict = compareWithExpected(exercise, answer);
  const likeness = exercise.mistakes.map(([message, value]) => ({
    message,
    key: resemblance(answer, value, digits),
  }));
  let made = likeness.find(({ key }) => key === "correct");
  if (verdict.isCorrect) {
    const isPrecise = compare(answer, expected, digits + SHARED.EXTRA_DIGITS).isCorrect;
    return made && !isPrecise ? say("shared_figure") : verdict;
  }
  if (isRounding(verdict.key)) {
    return made ? say("rounded_or_mistaken", verdict.message, made.message) : verdict;
  }
  made ??= likeness.find(({ key }) => SHARED.GOOD_ROUNDINGS.includes(key));
  if (!made && Array.isArray(expected)) checkNames(answer, expected, exercise.names);
  if (!made) return verdict;
  return say(verdict.key === "one_digit" ? "mistaken_or_rounded" : "named", made.message);
}

function read({ expected, labels, options, unit }, text) {
  if (expected.constructor === Array) return inOrder(text, expected, labels);
  return options.length ? option(options, text) : withoutUnit(text, unit);
}

function option(options, text) {
  const words = options.map(word);
  let answer = word(text);
  if (String([...words].sort()) === "no,yes") {
    answer = unlessUnreadable(() => (truth(text) ? "yes" : "no"), null);
  }
  if (words.includes(answer)) return answer;
  throw new Unreadable("options", options.map((each) => `"${each}"`).join(", "));
}

function compareWithExpected({ expected, alternatives, digits, safe }, answer) {
  if (alternatives.some((value) => resemblance(answer, value, digits) === "correct")) {
    return say("correct");
  }
  return safe ? compareLimit(answer, expected, digits, safe) : compare(answer, expected, digits);
}

function judgeDesign({ verdicts, otherwise, examples, isList, order, labels, names }, text) {
  const given = isList ? inOrder(text, examples, labels) : [text];
  const spelling = designSpelling(spellings(given, examples), order);
  const found = verdicts.find(([, , earned]) => earned.split(" ").includes(spelling));
  if (!found) checkNames(given, examples, names);
  return found ? verdictOf(found[0], found[1]) : say("named", otherwise);
}

function designSpelling(parts, order) {
  if (order !== "cyclic") return String(order === "any" ? parts.sort() : parts);
  const turns = parts.map((_, start) => [...parts.slice(start), ...parts.slice(0, start)]);
  return turns.flatMap((turn) => [String(turn), String(turn.reverse())]).sort()[0];
}

// The `status` and `message` of rb.check(name, typed).
function check(name, typed) {
  const exercise = EXERCISES[name];
  if ([...typed].length > SHARED.LONGEST_TEXT) return say("too_long", SHARED.LONGEST_TEXT);
  const text = tidy(typed);
  if (find("blank", text)) return say("empty");
  try {
    return exercise.verdicts ? judgeDesign(exercise, text) : judgeComputed(exercise, text);
  } catch (error) {
    return error instanceof Unreadable ? error.verdict : say("raised", error.name);
  }
}

globalThis.relbookCheck = check;
