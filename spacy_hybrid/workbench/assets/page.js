"use strict";

const POLL_MS = 200;
const TYPING_MS = 300;
const $ = (id) => document.getElementById(id);

let state = { sentence: 0, parse: 0, attach: [], tag: [] };
let shown = null; // the last answer
let version = null; // of the grammar's files
let latest = 0; // the number of the last request, since answers may overtake each other
let typing;
let isOffline = false;

async function call(path, body) {
  const options = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  return (await fetch(path, options)).json();
}

function say(id, text) {
  $(id).textContent = text || "";
  $(id).hidden = !text;
}

function offer(id, options) {
  const chosen = $(id).value;
  $(id).replaceChildren(...options.map(([value, label]) => new Option(label, value)));
  if (options.some(([value]) => String(value) === chosen)) $(id).value = chosen;
}

function pinButton(kind, pin) {
  const [word, value] = pin.split(":");
  const name = (number) => (number === "0" ? "root" : shown.words[number - 1]);
  const button = document.createElement("button");
  button.textContent = kind === "tag" ? `${name(word)} is ${value} ×` : `${name(word)} → ${name(value)} ×`;
  button.title = "Remove this pin";
  button.onclick = () => {
    $("word").focus();
    update({ [kind]: state[kind].filter((other) => other !== pin), parse: 0 });
  };
  return button;
}

function show(answer) {
  say("error", answer.error);
  if (answer.html === undefined) return;
  shown = answer;
  Object.assign(state, { sentence: answer.sentence, parse: answer.parse });
  const sections = [...$("picture").querySelectorAll("details[data-name]")];
  const scrolled = $("picture").querySelector(".scroll")?.scrollLeft;
  $("picture").innerHTML = answer.html; // the server has escaped every text in it
  for (const old of sections) $("picture").querySelector(`[data-name="${old.dataset.name}"]`)?.toggleAttribute("open", old.open);
  $("picture").querySelector(".scroll")?.scrollTo(scrolled ?? 0, 0);
  $("tools").hidden = !answer.words.length;
  const words = answer.words.map((form, index) => [index + 1, `${index + 1} ${form}`]);
  offer("word", words);
  offer("head", [...words, [0, "the root"]]);
  offer("tag", answer.tags.map((tag) => [tag, tag]));
  offer("sentence", answer.sentences.map((text, index) => [index, text]));
  $("sentence").value = answer.sentence;
  $("sentence-choice").hidden = answer.sentences.length < 2;
  $("position").textContent = answer.position;
  $("pins").replaceChildren(...["attach", "tag"].flatMap((kind) => state[kind].map((pin) => pinButton(kind, pin))));
  say("answer", answer.why_not);
  $("keep").hidden = !answer.can_keep;
}

function showAdvice(answer) {
  if (answer.advice === undefined) return;
  say("advice", answer.advice);
  $("should").value = answer.should ?? "";
  $("apply").hidden = !answer.can_apply;
}

async function update(changes, question = {}) {
  clearTimeout(typing);
  Object.assign(state, changes);
  const number = ++latest;
  $("picture").ariaBusy = "true";
  const request = { ...state, ...question, grammar: $("grammar").value, text: $("text").value, width: $("picture").clientWidth };
  const answer = await call("parse", request).catch(() => ({ error: "The server does not answer." }));
  showAdvice(answer); // even if a newer parse has overtaken it, as one does after each save
  if (number !== latest) return;
  show(answer);
  $("picture").ariaBusy = "false";
}

const NO_PINS = { parse: 0, attach: [], tag: [] };

function afresh(sentence) {
  say("advice");
  $("apply").hidden = true;
  update({ sentence, ...NO_PINS });
}

function pin(kind, value) {
  const prefix = `${$("word").value}:`;
  update({ [kind]: [...state[kind].filter((other) => !other.startsWith(prefix)), prefix + value], parse: 0 });
}

async function watch() {
  try {
    const now = (await call(`version?grammar=${encodeURIComponent($("grammar").value)}`)).version;
    if (isOffline || (version !== null && now !== version)) update({ parse: 0 });
    [version, isOffline] = [now, false];
  } catch {
    isOffline = true;
    say("error", "The server does not answer.");
  }
  setTimeout(watch, POLL_MS);
}

$("ask").onsubmit = (event) => {
  event.preventDefault();
  afresh(0);
};
$("text").oninput = () => {
  clearTimeout(typing);
  typing = setTimeout(() => afresh(0), TYPING_MS);
};
$("grammar").onchange = () => afresh(0);
$("sentence").onchange = () => afresh(Number($("sentence").value));
$("previous").onclick = () => update({ parse: Math.max(0, state.parse - 1) });
$("next").onclick = () => update({ parse: state.parse + 1 });
$("pin-head").onclick = () => pin("attach", $("head").value);
$("pin-tag").onclick = () => pin("tag", $("tag").value);
$("why-not").onclick = () => update({}, { why_not: `${$("word").value}:${$("head").value}` });
$("keep").onclick = () => update({}, { save: "parse" });
$("apply").onclick = () => update(NO_PINS, { should: $("should").value, save: "edit" });
$("wish").onsubmit = (event) => {
  event.preventDefault();
  update({}, { should: $("should").value });
};

call("grammars").then(({ grammars }) => {
  offer("grammar", grammars.map((name) => [name, name]));
  afresh(0);
  watch();
});
