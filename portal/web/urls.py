from django.urls import path

from portal.web import applications, manifest, resets, views

app_name = "web"
urlpatterns = [
    path("", views.screen, name="screen"),
    path("login", views.login, name="login"),
    path("first-password", views.first_password, name="first_password"),
    path("logout", views.logout, name="logout"),
    path("reset", resets.ask, name="reset"),
    path("reset/<int:user_id>/<slug:token>", resets.choose),
    path("manifest.webmanifest", manifest.manifest, name="manifest"),
    path("apply", applications.apply, name="apply"),
    path("apply/<int:application_id>/<slug:token>", applications.follow),
    path("language", views.language, name="language"),
]
