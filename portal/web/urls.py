from django.urls import path, re_path

from portal.web import applications, brand, manifest, resets, service_worker, views

app_name = "web"
urlpatterns = [
    path("", views.screen, name="screen"),
    path("login", views.login, name="login"),
    path("first-password", views.first_password, name="first_password"),
    path("logout", views.logout, name="logout"),
    path("reset", resets.ask, name="reset"),
    path("reset/<int:user_id>/<slug:token>", resets.choose),
    path("manifest.webmanifest", manifest.manifest, name="manifest"),
    path("service-worker.js", service_worker.script),
    re_path(r"^brand/(?P<digest>[0-9a-f]{32})/(?P<form>picture|icon)\.png$", brand.logo, name="logo"),
    re_path(r"^brand/(?P<colour>[0-9a-f]{6})\.css$", brand.stylesheet, name="colours"),
    path("apply", applications.apply, name="apply"),
    path("apply/<int:application_id>/<slug:token>", applications.follow),
    path("apply/<int:application_id>/<slug:token>/<int:id>.pdf", applications.accepted_copy),
    path("language", views.language, name="language"),
]
