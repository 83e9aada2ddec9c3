# find_package, with a message that names the Debian and Ubuntu package if it fails.
macro(optiperc_require name debian_package)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    message(FATAL_ERROR "optiperc needs ${name}. On Debian or Ubuntu: "
      "sudo apt-get install ${debian_package}")
  endif()
endmacro()

optiperc_require(Threads libc6-dev)
optiperc_require(fmt libfmt-dev 8)
optiperc_require(nlohmann_json nlohmann-json3-dev 3.10)
optiperc_require(CLI11 libcli11-dev 2)
optiperc_require(ZLIB zlib1g-dev)
optiperc_require(LibArchive libarchive-dev)
optiperc_require(EXPAT libexpat1-dev)

find_path(METIS_INCLUDE_DIR metis.h)
find_library(METIS_LIBRARY metis)
if(NOT METIS_INCLUDE_DIR OR NOT METIS_LIBRARY)
  message(FATAL_ERROR "optiperc needs METIS. On Debian or Ubuntu: sudo apt-get install libmetis-dev")
endif()
