import assert from "node:assert/strict";
import { test } from "node:test";
import { Session } from "./session.js";

const script = `total = 0; turn = 0
while (turn < 5)
  turn = turn + 1
  total = total + square(turn)
endwhile
say total
say total / 0
function square(n)
  return n * n
`;

async function stopAt(session, breakpoint) {
  await session.ask("setBreakpoints", { source: session.source, breakpoints: [breakpoint] });
  return session.go("continue");
}

async function completions(session, text) {
  const { targets } = await session.ask("completions", { text, column: text.length + 1 });
  return targets.map((it) => it.label);
}

// Each starts from a stop before the first statement.
const capabilities = {
  async supportsBreakpointLocationsRequest(session) {
    const { breakpoints } = await session.ask("breakpointLocations", { source: session.source, line: 1 });
    assert.deepEqual(breakpoints.map((it) => it.column), [1, 12]);
    await stopAt(session, breakpoints[1]);
    assert.deepEqual([await session.value("total"), await session.value("turn")], ["0", '"turn"']);
  },
  async supportsCompletionsRequest(session) {
    await stopAt(session, { line: 4 });
    assert.deepEqual(await completions(session, "1 + to"), ["total"]);
    assert.deepEqual(await completions(session, "subw"), ["subwrd"]);
  },
  async completionTriggerCharacters(session) {
    assert.ok((await completions(session, ".")).includes(".grads"));
  },
  async supportsConditionalBreakpoints(session) {
    await stopAt(session, { line: 4, condition: "total > 4" });
    assert.equal(await session.value("turn"), "3");
  },
  async supportsConfigurationDoneRequest(session) {
    assert.equal(await session.value("total"), '"total"');
  },
  async supportsDataBreakpoints(session) {
    await stopAt(session, { line: 2, hitCondition: "1" });
    const { dataId } = await session.ask("dataBreakpointInfo", await session.variable("total"));
    await session.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
    assert.deepEqual([await session.go("continue"), await session.value("total")], ["data breakpoint a.gs:2", "1"]);
  },
  async supportsDelayedStackTraceLoading(session) {
    await stopAt(session, { line: 9 });
    const { stackFrames, totalFrames } = await session.ask("stackTrace", { startFrame: 1, levels: 1 });
    assert.deepEqual([stackFrames.map((it) => it.line), totalFrames], [[4], 2]);
  },
  async supportsEvaluateForHovers(session) {
    assert.equal(await session.value("square(7)", "hover"), "49");
  },
  async exceptionBreakpointFilters(session) {
    assert.equal(await session.go("continue"), "exception a.gs:7");
  },
  async supportsExceptionFilterOptions(session) {
    const filterOptions = [{ filterId: "sent", condition: "AT" }, { filterId: "record", condition: "x" }];
    const { breakpoints } = await session.ask("setExceptionBreakpoints", { filters: [], filterOptions });
    assert.deepEqual(breakpoints.map((it) => it.verified), [true, false]);
    assert.equal(await session.finish(), "55\n");
  },
  async supportsExceptionInfoRequest(session) {
    await session.go("continue");
    assert.equal((await session.ask("exceptionInfo")).description, "division by zero");
  },
  async supportsFunctionBreakpoints(session) {
    await session.ask("setFunctionBreakpoints", { breakpoints: [{ name: "square" }] });
    assert.equal(await session.go("continue"), "function breakpoint square:9 a.gs:4");
  },
  async supportsGotoTargetsRequest(session) {
    const { targets } = await session.ask("gotoTargets", { source: session.source, line: 5 });
    assert.equal(await session.go("goto", { targetId: targets[0].id }), "goto a.gs:6");
    await session.go("next");
    assert.equal(session.printed, "total\n");
  },
  async supportsHitConditionalBreakpoints(session) {
    await stopAt(session, { line: 4, hitCondition: "% 2" });
    await session.go("continue");
    assert.equal(await session.value("turn"), "4");
  },
  async supportsLogPoints(session) {
    const logged = session.assertOutput("console", "turn 1\nturn 2\n");
    assert.equal(await stopAt(session, { line: 4, logMessage: "turn {turn}" }), "exception a.gs:7");
    await logged;
  },
  async supportsRestartRequest(session) {
    await stopAt(session, { line: 6 });
    const settings = { program: session.source.path };
    assert.equal(await session.go("restart", { arguments: settings }), "breakpoint a.gs:6");
  },
  async supportsSetExpression(session) {
    assert.equal((await session.ask("setExpression", { expression: "list.1", value: "6 * 7" })).value, "42");
  },
  async supportsSetVariable(session) {
    await stopAt(session, { line: 6 });
    await session.ask("setVariable", { ...(await session.variable("total")), value: "total + 1" });
    await session.go("next");
    assert.equal(session.printed, "56\n");
  },
  async supportsStepBack(session) {
    await stopAt(session, { line: 6 });
    await session.ask("setBreakpoints", { source: session.source, breakpoints: [{ line: 9 }] });
    assert.equal(await session.go("reverseContinue"), "breakpoint square:9 a.gs:4");
    assert.deepEqual([await session.value("n"), await session.go("stepBack")], ["5", "step a.gs:4"]);
  },
  async supportsTerminateRequest(session) {
    await Promise.all([session.waitForEvent("terminated"), session.ask("terminate")]);
    await assert.rejects(session.ask("next"), /no script is running/);
  },
};

test("what is advertised is what is tested", async (t) => {
  const advertised = (await (await Session.start(t, { "a.gs": "" })).initializeRequest()).body;
  assert.deepEqual(Object.keys(advertised).sort(), Object.keys(capabilities).sort());
});

for (const [name, check] of Object.entries(capabilities)) {
  test(name, async (t) => {
    const session = await Session.start(t, { "a.gs": script });
    assert.equal(await session.begin({ stopOnEntry: true }), "entry a.gs:1");
    await check(session);
  });
}
