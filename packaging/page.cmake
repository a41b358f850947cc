# Runs while installing. The build itself needs no Node.js, so the editor's page may not have been bundled yet.

if(NOT EXISTS "${page}/index.html")
  execute_process(COMMAND "${bundle}" "${page}" RESULT_VARIABLE failed)
  if(failed)
    message(WARNING "sgen edit will lack its page; run scripts/setup --editor, and then install again")
  endif()
endif()
