"""The Conan 2 recipe. It packages the checkout that it is in: `conan create cmake/conan`."""
import os
import re

from conan import ConanFile
from conan.tools.build import check_min_cppstd
from conan.tools.cmake import CMake, CMakeDeps, CMakeToolchain, cmake_layout
from conan.tools.files import copy, load


class Intcodes(ConanFile):
    name = "intcodes"
    description = "Error-correcting codes over the integers"
    license = "BSL-1.0"
    package_type = "header-library"
    settings = "os", "arch", "compiler", "build_type"

    @property
    def _checkout(self):
        return os.path.join(self.recipe_folder, "..", "..")

    def set_version(self):
        header = load(self, os.path.join(self._checkout, "include", "intcodes", "version.hpp"))
        self.version = ".".join(
            re.search(rf"#define INTCODES_VERSION_{part} (\d+)", header).group(1)
            for part in ("MAJOR", "MINOR", "PATCH"))

    def export_sources(self):
        for name in ("CMakeLists.txt", "LICENSE"):
            copy(self, name, self._checkout, self.export_sources_folder)
        for folder in ("cmake", "include"):
            copy(self, "*", os.path.join(self._checkout, folder),
                 os.path.join(self.export_sources_folder, folder), excludes="conan")

    def requirements(self):
        self.requires("boost/[>=1.74.0 <2]", transitive_headers=True, libs=False)

    def validate(self):
        if self.settings.get_safe("compiler.cppstd"):
            check_min_cppstd(self, 20)

    def package_id(self):
        self.info.clear()

    def layout(self):
        cmake_layout(self)

    def generate(self):
        CMakeDeps(self).generate()
        CMakeToolchain(self).generate()

    def build(self):
        CMake(self).configure({"INTCODES_BUILD_TESTS": "OFF", "INTCODES_BUILD_EXAMPLES": "OFF",
                               "INTCODES_WITH_MPI": "OFF", "CMAKE_INSTALL_DOCDIR": "licenses"})

    def package(self):
        CMake(self).install()

    def package_info(self):
        self.cpp_info.bindirs = []
        self.cpp_info.libdirs = []
        if self.settings.os in ("Linux", "FreeBSD"):
            self.cpp_info.system_libs = ["pthread"]
        # CMake gets the library's own package. One that Conan wrote would lack intcodes::compiled
        # and the optional targets.
        self.cpp_info.set_property("cmake_find_mode", "none")
        self.cpp_info.builddirs = [os.path.join("share", "cmake", "intcodes")]
