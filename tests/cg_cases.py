"""Random small grammars and streams, over nearly all of the rule language."""

SETS = """
DELIMITERS = "<.>" ;
LIST L = a b ;
LIST M = c d (a b) ;
LIST Lemma = ".*"r ;
SET U = L OR M ;
SET V = L + (c) OR M - (a) ;
TEMPLATE pair = [L, (c)] ;
TEMPLATE either = (1 (a)) OR (-1 M LINK -1 (*)) ;
"""
COMMON_SETS = ["(a)", "(b)", "(c)", "(d)", "L", "M", "V", "(*)", '("u")', "$$L", "(c) + $$L", "&&U", "$$M"]
RARE_SETS = [
    *("(<<<)", "(>>>)", "(a) ^ (b) OR (c)", "(*) - (a)", '("<u>"i)', "(@x)", "(a @y)", "$$V", "L - $$L"),
    *("$$Lemma", '("(.)"r)', '("$1"v)', "(/[bc]/r)", "(<n>1>)", "(<n=MAX>)", "(VAR:v)", "_TARGET_", "L ∆ M"),
]
COMMON_RULES = ["SELECT {}", "REMOVE {}", "SUBSTITUTE (a) (b) {}", "MAP (@x @y) {}", "ADD (@y) {}"]
RARE_RULES = [
    *("IFF {}", "REMOVE UNSAFE {}", "REMOVE UNMAPLAST {}", "REMOVE DELAYED {}", "RESTORE (a) {}", "UNMAP {}"),
    *("SELECT SUB:1 {}", "REMOVE SUB:* {}", "REPLACE (d) {}", 'APPEND ("w" a) {} - (a)', "COPY (e) {} - (e)"),
    *("ADD $$L {}", "ADD (<$1>v) {}", "PROTECT {}", "REMCOHORT {}", "REMCOHORT IGNORED {}", "DELIMIT {}"),
    *('ADDCOHORT ("<n>" "n" e) AFTER {} - (e)', 'SPLITCOHORT ("<n>" "n" e "<m>" "m" e) {} - (e)'),
    *("SETVARIABLE (v) (1) {}", "REMVARIABLE (v) {}", "JUMP (END) {}", "SUBSTITUTE REPEAT (b) (c) {}"),
    *("REMOVE LOOKDELETED {}", "SELECT NOITERATE {}", "ADD ENCL_INNER (e) {}", "SWITCHPARENT {}"),
]
GOALS = [
    *(("SETPARENT {}", "TO"), ("SETCHILD {}", "TO"), ("ADDRELATION (n) {}", "TO"), ("SWITCH {}", "WITH")),
    *(("MOVE NOITERATE {}", "AFTER"), ('MERGECOHORTS ("<m>" "m" *) {}', "WITH")),
    ("COPYCOHORT (e) {} - (e)", "TO"),
]


def a_set(random):
    return random.choice(RARE_SETS if random.random() < 0.2 else COMMON_SETS)


def a_context(random, depth=0):
    negation = random.choice(["", "", "", "", "NOT ", "NOT ", "NEGATE "])
    if random.random() < 0.05:
        return negation + random.choice(["T:pair", "-1 T:pair", "T:either", "(1 (a)) OR (-1 (b))"])
    position = str(random.choice([-4, -2, -1, -1, 0, 0, 1, 1, 2]))
    position += random.choice(["", "", "", "*", "*", "**"]) + random.choice(["", "", "", "C"])
    position += random.choice([*[""] * 20, "O", "O", "W", "X", "x", "A", "D", "S", "/*", "/*", "/1"])
    position = random.choice(["p", "c", "s", "cc", "r:n"]) if random.random() < 0.05 else position
    text = f"{negation}{position} {a_set(random)}"
    for barrier in ("BARRIER", "CBARRIER"):
        text += f" {barrier} {a_set(random)}" if "*" in position and random.random() < 0.25 else ""
    return text + (f" LINK {a_context(random, depth + 1)}" if depth < 2 and random.random() < 0.3 else "")


def a_rule(random, depth=0):
    tests = " ".join(f"({a_context(random)})" for _ in range(random.choice([0, 1, 1, 2])))
    chance = random.random()
    if chance < 0.04 and not depth:
        return f"WITH {a_set(random)} {tests} {{ {a_rule(random, 1)} {a_rule(random, 1)} }} ;"
    if chance < 0.14:
        head, keyword = random.choice(GOALS)
        return f"{head.format(a_set(random))} {tests} {keyword} ({a_context(random)}) ;"
    return f"{random.choice(RARE_RULES if chance < 0.35 else COMMON_RULES).format(a_set(random))} {tests} ;"


def a_grammar(random):
    lines = [a_rule(random) for _ in range(random.randint(1, 7))]
    for heading in random.sample(["SECTION", "SECTION", "AFTER-SECTIONS"], random.randint(0, 3)):
        lines.insert(random.randrange(len(lines)), heading)
    return SETS + 'PARENTHESES = ("<v>" "<w>") ;\n' * (random.random() < 0.1) + "\n".join(lines) + "\n"


def a_stream(random):
    def reading(depth):
        tags = random.sample([*"aabbccdd", "@x", "<n:1>", "<n:2>"], random.randint(1, 3))
        sub = reading(depth + 1) if depth < 3 and random.random() < 0.1 else ""
        return "\t" * depth + f'"{random.choice("uv")}" {" ".join(tags)}\n{sub}'

    def cohort():
        readings = "".join(reading(1) for _ in range(random.choice([0, 1, 1, 2, 2, 2, 3, 4])))
        return f'"<{random.choice("uuuvvw.")}>"{" a" * (random.random() < 0.05)}\n{readings}'

    # Words come again, as in a text, so that what the engine remembers is put to use.
    words = [cohort() for _ in range(random.randint(2, 8))]
    return "".join(random.choices(words, k=random.randint(1, 20)))
