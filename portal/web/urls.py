from django.urls import path

from portal.web import views

app_name = "web"
urlpatterns = [
    path("", views.screen, name="screen"),
    path("login", views.login, name="login"),
    path("logout", views.logout, name="logout"),
    path("language", views.language, name="language"),
]
