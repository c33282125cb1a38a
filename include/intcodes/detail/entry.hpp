// The switch between header-only use and an engine that is compiled once.
//
// The engine is the code under detail/ that does not depend on the user's types. The public headers
// call it through functions marked INTCODES_ENTRY. Each is declared in a header, and belongs to one
// part of the engine. The header ends with its definition, or includes an .ipp file that has it, if
// INTCODES_DEFINES(that part).
//
// - Header-only: every file gets the definitions, as inline functions.
// - With intcodes::compiled, which defines INTCODES_COMPILED: only engine.cpp gets them, since it
//   alone defines INTCODES_PARTS. Other files see the declarations, and compile faster.
#pragma once

// The parts, as bits. CMake compiles them side by side.
#define INTCODES_PART_ARITHMETIC 1   // long numbers and Chinese remaindering
#define INTCODES_PART_ANALYSIS 2     // batches, searches and repair for any code; CR codes
#define INTCODES_PART_PLAIN_CODES 4  // the other families without groups; descriptions
#define INTCODES_PART_LOCAL_CODES 8  // the families with groups
#define INTCODES_PART_DESIGNER 16
#define INTCODES_PART_DRIVER 32
#define INTCODES_PART_MATRIX_CODES 64

#ifndef INTCODES_COMPILED
#define INTCODES_ENTRY inline
#define INTCODES_DEFINES(part) 1
#elif defined(INTCODES_PARTS)
#define INTCODES_ENTRY
#define INTCODES_DEFINES(part) ((INTCODES_PARTS)&INTCODES_PART_##part)
#else
#define INTCODES_ENTRY
#define INTCODES_DEFINES(part) 0
#endif
