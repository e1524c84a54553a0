#include "configurations/layout.hpp"
