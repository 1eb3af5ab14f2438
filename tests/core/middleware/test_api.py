from django.test import Client


def marks(get_response):
    def middleware(request):
        response = get_response(request)
        response["Marked"] = "yes"
        return response

    return middleware


def test_the_api_gets_only_the_middleware_before_the_line_in_the_settings(db, settings):
    ours, marker = settings.MIDDLEWARE, f"{__name__}.marks"
    line = ours.index("core.middleware.api.SkipPageMiddleware")
    for place, on_the_api in [(line, True), (line + 1, False)]:
        settings.MIDDLEWARE = [*ours[:place], marker, *ours[place:]]
        client = Client()
        assert ("Marked" in client.get("/"), "Marked" in client.get("/api/v1/relief/")) == (True, on_the_api)
