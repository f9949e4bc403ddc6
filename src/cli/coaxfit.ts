#!/usr/bin/env node
import { launch } from "./launcher.js";

const { main, keepBytecode } = launch(process.argv[2] ?? "");
void main().then(() => process.exitCode ?? keepBytecode());
