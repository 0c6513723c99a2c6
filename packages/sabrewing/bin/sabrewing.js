#!/usr/bin/env node
import { main } from '@sabrewing/cli';

process.exitCode = await main(process.argv.slice(2));
