// How the engine is compiled once.
//
// The face calls the engine only through entry points. Each is declared in a header X.hpp and
// defined in X.ipp, which that header includes on its last lines. With intcodes::compiled it does
// not, and the definitions come from the one file that is built with INTCODES_BUILDING_ENGINE.
#pragma once

#ifdef INTCODES_COMPILED
#define INTCODES_ENTRY
#else
#define INTCODES_ENTRY inline
#endif

#if !defined(INTCODES_COMPILED) || defined(INTCODES_BUILDING_ENGINE)
#define INTCODES_WITH_ENGINE 1
#else
#define INTCODES_WITH_ENGINE 0
#endif
