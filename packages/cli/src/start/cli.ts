#!/usr/bin/env node
/** The entry point of the command. */
import { requirePrecompiled } from './precompiled.ts';

requirePrecompiled('./command.cjs');
