#pragma once

// Headers that nearly every source needs. Compiling them once halves the time of a build.

#include <cmath>  // before GMP, as tacit/polynomial.hpp explains

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <chrono>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <variant>
#include <vector>
