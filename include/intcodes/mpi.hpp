// Opt-in: computations on MPI ranks. Needs an MPI; link intcodes::mpi.
#pragma once

#include <intcodes/intcodes.hpp>

#include <intcodes/compute/mpi_executor.hpp>
