// Runs once before the tests, since several test files start a browser at the same time.
import { installChromium } from "./chromium.ts";

installChromium();
