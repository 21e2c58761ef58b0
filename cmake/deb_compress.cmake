# CPack runs this on the staged files. Debian wants man pages compressed, with no time stamp.
file(GLOB_RECURSE pages ${CPACK_TEMPORARY_DIRECTORY}/*/vmtc.1)
execute_process(COMMAND gzip -9n ${pages} COMMAND_ERROR_IS_FATAL ANY)
