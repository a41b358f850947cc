// Opens a document in the language server and sends it messages. It may throw nothing, and must answer in JSON.

#include "base/json.hpp"
#include "base/json_document.hpp"
#include "input.hpp"
#include "sgen/sgen.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const sgen::fuzz::Conversation input(data, size);
  sgen::LanguageServer server;
  const auto require_json = [](const std::vector<std::string>& answers) {
    for (const std::string& answer : answers) {
      if (!sgen::Json::accept(answer)) std::abort();
    }
  };
  server.handle(R"({"jsonrpc": "2.0", "id": 0, "method": "initialize", "params": {}})");
  server.handle(R"({"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "untitled:a", "text": )" +
                sgen::json_string(input.text) + "}}}");
  for (const std::string& message : input.messages) require_json(server.handle(message));
  require_json(server.catch_up());
  return 0;
}
