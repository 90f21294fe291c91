import assert from "node:assert/strict";
import { test } from "node:test";
import { contributes } from "../package.json";

test("the setting kruffy.launch has the keys of launch.json, but for those that name the script", () => {
  const all = contributes.debuggers[0]?.configurationAttributes.launch.properties ?? {};
  const wanted = Object.entries(all).filter(
    ([key]) => !["program", "test", "case", "dialect"].includes(key),
  );
  const setting = contributes.configuration.properties["kruffy.launch"];
  assert.deepEqual(Object.entries(setting.properties), wanted);
});
